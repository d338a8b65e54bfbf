import { BASIC_COLOURS, hexChannels, parseColour } from "../render/colour.ts";
import type { TemplateNode } from "./tree.ts";

const LETTER_CODES: Record<string, string> = { "!": "1", i: "3", u: "4", l: "5", s: "9", o: "53" };
const UNDERLINES = new Map(
  Object.entries({ none: "24", single: "4", low: "4", double: "4:2", error: "4:3" }),
);

function weightCode(weight: string): string | undefined {
  if (/bold|heavy/.test(weight) || Number(weight) >= 600) return "1";
  return weight.includes("light") || Number(weight) <= 300 ? "2" : undefined;
}

/** Undefined for the modifiers that only a graphical toolkit can show, such as alpha. */
function modifierCode(letter: string, value: string): string | undefined {
  if (letter === "L") return UNDERLINES.get(value);
  if (letter === "w") return weightCode(value);
  const channels = hexChannels(value.replace(/^#/, ""));
  const base = { U: 58, B: 48 }[letter];
  return base && channels ? `${base};2;${channels}` : LETTER_CODES[letter];
}

/** Modifier letters followed by a hex colour, such as `!u#f00`. */
function modifiedHex(body: string): string | null {
  const split = body.lastIndexOf("#");
  const channels = split < 0 ? null : hexChannels(body.slice(split + 1));
  const modifiers = [...body.slice(0, split).matchAll(/([!iulsob])|([aALUBSOw])\(([^)]*)\)/gy)];
  if (!channels || modifiers.reduce((length, [text]) => length + text.length, 0) !== split) return null;
  const codes = modifiers.flatMap(
    ([, letter, named = "", value = ""]) => modifierCode(letter ?? named, value) ?? [],
  );
  const isBackground = modifiers.some(([text]) => text === "b");
  return [...codes, `${isBackground ? 48 : 38};2;${channels}`].join(";");
}

function specOf(body: string): string | null {
  if (/^\d+$/.test(body)) return { 0: "0", 1: "0;1" }[body] ?? null;
  if (BASIC_COLOURS.includes(body)) return `bold_${body}`;
  return modifiedHex(body) ?? (parseColour(body) ? body : null);
}

/** The node for the body of a `${…}`, or null if it is no colour. */
export function parseColourTag(written: string, aliases: Record<string, string>): TemplateNode | null {
  const body = Object.hasOwn(aliases, written) ? (aliases[written] ?? "") : written;
  const auto = /^auto(\d*)$/.exec(body);
  if (auto) return { kind: "logo-style", index: Number(auto[1] || 1) - 1 };
  const spec = specOf(body);
  return spec === null ? null : { kind: "style", spec, endsAtColon: true };
}
