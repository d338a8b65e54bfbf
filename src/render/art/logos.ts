import { entryOf } from "../../util/lists.ts";
import { colourStyle } from "../colour.ts";
import { type Text, toText } from "../text.ts";

/** Each drawing starts in its first colour, and a digit switches to that colour. */
const LOGOS = {
  debian: [
    ["bold_red"],
    String.raw`
    .-"""-.
  .'  .-.  '.
  |  ( ._)  |
  |   '.__.'
   \
    '-._`,
  ],
  ubuntu: [
    ["bold_red", "bold_yellow"],
    String.raw`
     .---.2(#)1
    /     \
2(#)1|       |
    \     /
     '---'2(#)`,
  ],
  raspbian: [
    ["bold_red", "bold_green"],
    String.raw`
2  <\\ //>
1   (_X_)
  (_(_)_)
  (_)_(_)
    (_)`,
  ],
  fedora: [
    ["bold_blue", "bold_white"],
    String.raw`
   .------.
  /   2.--1  \
 |  2--|--1   |
 | 2(__|1    /
 '--------'`,
  ],
  rhel: [
    ["bold_red", "bold_white"],
    String.raw`
     .-v-.
    /     \
 .-2|=======|1-.
 '-._______.-'`,
  ],
  rocky: [
    ["bold_green"],
    String.raw`
   .------.
  /   /\   \
 |   /  \   |
  \ /  /\\ /
   '--'--''`,
  ],
  alma: [
    ["bold_cyan", "bold_yellow", "bold_red", "bold_green"],
    String.raw`
3   o    2o
3    \  2/
1 o--  4 --o
1     |
1     o`,
  ],
  suse: [
    ["bold_green"],
    String.raw`
      .----.
  .--'   (o)\
 / .   '--._/
( (@) /| /|
 '--'`,
  ],
  arch: [
    ["bold_cyan"],
    String.raw`
     A
    /#\
   /###\
  /#/"\#\
 /#/   \#\
/'       '\ `,
  ],
  alpine: [
    ["bold_blue", "bold_white"],
    String.raw`
   .--------.
  /  2/\1      \
 <  2/  \/\1    >
  \2/    \ \1  /
   '--------'`,
  ],
  linux: [
    ["bold_white", "bold_yellow"],
    String.raw`
    .-.
   (o o)
   / 2V1 \
  /(   )\
2   ^^ ^^`,
  ],
} satisfies Record<string, [colours: string[], drawing: string]>;

type LogoName = keyof typeof LOGOS;
export const LOGO_NAMES = Object.keys(LOGOS) as LogoName[];

const FAMILIES: Record<string, LogoName> = {
  almalinux: "alma",
  centos: "rhel",
  opensuse: "suse",
  sles: "suse",
};

/** The logo for the first of os-release's `ID` and `ID_LIKE` words that has one. */
export function logoFor(ids: string[]): LogoName {
  const known = (id: string) => LOGO_NAMES.find((name) => name === id) ?? entryOf(FAMILIES, id);
  return ids.map(known).find(Boolean) ?? "linux";
}

export function logoLines(name: LogoName): Text[] {
  const [colours, drawing] = LOGOS[name];
  let colour = colours[0];
  const drawLine = (line: string) =>
    line.split(/(?=\d)/).flatMap((part) => {
      colour = colours[Number.parseInt(part.charAt(0), 10) - 1] ?? colour;
      return toText({ text: part.replace(/^\d/, ""), style: colourStyle(colour, {}) });
    });
  return drawing.slice(1).split("\n").map(drawLine);
}
