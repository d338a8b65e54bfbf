import { parseAnsi } from "../../render/ansi.ts";
import { cellWidth } from "../../render/cells.ts";
import { plainText } from "../../render/text.ts";
import { literal } from "../quoting.ts";
import type { Settings } from "../settings.ts";
import { colourTag, type Fields, translateFormat } from "./format.ts";

/** The display options that shape a line. A template line does not follow them by itself. */
export interface Look {
  separator?: string;
  brightColor?: boolean;
  color?: string | { keys?: string; separator?: string } | null;
  key?: { type?: string; width?: number; paddingLeft?: number };
  /** What older configs call `key.width`. */
  keyWidth?: number;
  constants?: string[];
}

const MOST_PADDING = 200;
export const blanks = (count: number) => " ".repeat(Math.min(Math.max(count, 0), MOST_PADDING));

/** The cells of a key's fixed text. */
function keyWidth(template: string, { constants = [] }: Look): number {
  const text = template.replace(
    /\\(.)|\{\$(-?\d+)\}|\$?\{[^}]*\}/g,
    (_, escaped?: string, number?: string) =>
      number ? (constants.at(Number(number) - Number(Number(number) > 0)) ?? "") : (escaped ?? ""),
  );
  return cellWidth(parseAnsi(text).map(plainText).join(""));
}

function withIcon(key: string, module: Settings, look: Look): string {
  const type = look.key?.type?.toLowerCase() ?? "string";
  const icon = literal(module.text("keyIcon") ?? "");
  if (type === "string" || icon === "") return key;
  return type === "icon" ? icon : icon + blanks(type === "both" ? 1 : Number(type.at(-1))) + key;
}

/** The start of a module's line: its key and the separator. `usual` is our template for its usual key. */
export function keyTemplate(module: Settings, usual: string, fields: Fields, look: Look): string {
  const given = module.text("key");
  const own = given ? translateFormat(given, fields, look.constants?.length ?? 0, module) : usual;
  const key = withIcon(own, module, look);
  const colours = typeof look.color === "string" ? { keys: look.color } : (look.color ?? {});
  const colour = colourTag(module.text("keyColor"), module) || (colours.keys ? "{#keys}" : "${auto}");
  const width = module.number("keyWidth") || (look.key?.width ?? look.keyWidth ?? 0);
  if (given === " " || own === "" || look.key?.type === "none") return "";
  const separator = literal(look.separator ?? ": ");
  const weight = look.brightColor === false || colour === "${auto}" ? "" : "{#bold}";
  const coloured = "separator" in colours && colours.separator ? `{#separator}${separator}{#}` : separator;
  const start = `${blanks(look.key?.paddingLeft ?? 0) + weight + colour + key}{#}${coloured}`;
  return start + blanks(width - keyWidth(start, look));
}
