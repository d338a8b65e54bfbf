import { applySgr, isSgr, PLAIN, type Style } from "./style.ts";

export const BASIC_COLOURS = ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"];
const THEME_COLOURS = ["keys", "title", "output", "separator"] as const;

/** The colours that `keys`, `title`, `output` and `separator` stand for. */
export type Theme = Partial<Record<(typeof THEME_COLOURS)[number], string | null>>;

const ATTRIBUTE_CODES = new Map([
  ["reset", "0"],
  ["bold", "1"],
  ["bright", "1"],
  ["dim", "2"],
  ["italic", "3"],
  ["underline", "4"],
  ["blink", "5"],
  ["inverse", "7"],
  ["hidden", "8"],
  ["strike", "9"],
]);

/** Names beyond the terminal's eight, each with the colour that stands for it. */
export const EVERYDAY_COLOURS = new Map(
  Object.entries({
    grey: "brightblack",
    darkgrey: "brightblack",
    lightgrey: "white",
    silver: "white",
    purple: "magenta",
    aqua: "brightcyan",
    lime: "brightgreen",
    orange: "@208",
    amber: "@214",
    gold: "@220",
    brown: "@130",
    pink: "@218",
    violet: "@177",
    indigo: "@54",
    navy: "@18",
    teal: "@30",
    turquoise: "@44",
    olive: "@100",
    maroon: "@88",
    crimson: "@161",
  }),
);

const NAMED = new RegExp(`^(?:(bright|light)[_ -]?|dark[_ -]?)?(${BASIC_COLOURS.join("|")})$`);

/** `r;g;b` for three or six hex digits. */
export function hexChannels(hex: string): string | null {
  if (!/^(?:[\da-f]{3}){1,2}$/i.test(hex)) return null;
  const full = hex.length === 3 ? hex.replace(/./g, "$&$&") : hex;
  return [0, 2, 4].map((at) => Number.parseInt(full.slice(at, at + 2), 16)).join(";");
}

function colourParameters(typed: string, base: 30 | 40): string | null {
  const word = EVERYDAY_COLOURS.get(typed.replace(/[_ -]/, "").replace("gray", "grey")) ?? typed;
  const named = NAMED.exec(word);
  if (named) return String(base + (named[1] ? 60 : 0) + BASIC_COLOURS.indexOf(named[2] ?? ""));
  if (word === "default") return String(base + 9);
  if (/^@\d{1,3}$/.test(word)) return `${base + 8};5;${word.slice(1)}`;
  const decimal = /^rgb\( *(\d{1,3}), *(\d{1,3}), *(\d{1,3}) *\)$/.exec(word)?.slice(1).join(";");
  const channels = word.startsWith("#") ? hexChannels(word.slice(1)) : (decimal ?? null);
  return channels && `${base + 8};2;${channels}`;
}

function wordParameters(word: string, theme: Theme): string | null {
  if (/^[\d:]+$/.test(word)) return word;
  const themed = THEME_COLOURS.find((name) => name === word);
  // The inner look-up has no theme, so colours that name each other cannot loop.
  if (themed) return parseColour(theme[themed] ?? "default");
  const colour = word.startsWith("bg_") ? colourParameters(word.slice(3), 40) : colourParameters(word, 30);
  if (colour) return colour;
  const [, prefix = "", rest = ""] = /^([a-z]+)(?:[_ -](.*))?$/.exec(word) ?? [];
  const attribute = ATTRIBUTE_CODES.get(prefix);
  if (!attribute || rest === "") return attribute ?? null;
  const following = wordParameters(rest, theme);
  return following && `${attribute};${following}`;
}

/** Turns a colour in the config's grammar into SGR parameters, or null if it is not one. */
export function parseColour(spec: string, theme: Theme = {}): string | null {
  if (spec.length > 200) return null;
  const unwrapped = /^(?:\x1b|\\e|\\033)\[([\d;:]+)m?$/.exec(spec)?.[1] ?? spec;
  const words = unwrapped.toLowerCase().split(";");
  const parameters = words.map((word) => wordParameters(word.trim(), theme));
  const joined = parameters.join(";");
  return !parameters.includes(null) && isSgr(joined) ? joined : null;
}

const MOST_REMEMBERED = 500;
const remembered = new Map<string, Style>();

/** Every cell of a table asks for one of the same few colours. */
export function colourStyle(spec: string | null | undefined, theme: Theme, base: Style = PLAIN): Style {
  if (!spec) return base;
  // The default colours need no parser.
  const basic = base === PLAIN ? BASIC_COLOURS.indexOf(spec.toLowerCase()) : -1;
  if (basic >= 0) return String(30 + basic) as Style;
  const key = JSON.stringify([spec, base, theme.keys, theme.title, theme.output, theme.separator]);
  const style = remembered.get(key) ?? applySgr(base, parseColour(spec, theme) ?? "");
  if (remembered.size < MOST_REMEMBERED) remembered.set(key, style);
  return style;
}
