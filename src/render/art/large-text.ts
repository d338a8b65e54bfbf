// Bundled apart, with its fonts.
import figlet from "figlet";
import Banner from "figlet/fonts/Banner";
import Big from "figlet/fonts/Big";
import Block from "figlet/fonts/Block";
import Mini from "figlet/fonts/Mini";
import Shadow from "figlet/fonts/Shadow";
import Slant from "figlet/fonts/Slant";
import Small from "figlet/fonts/Small";
import SmallSlant from "figlet/fonts/Small Slant";
import Standard from "figlet/fonts/Standard";
import type { FONT_NAMES } from "./names.ts";

type FontName = (typeof FONT_NAMES)[number];

const FONTS: Record<FontName, string> = {
  Standard,
  Small,
  Mini,
  Big,
  Slant,
  "Small Slant": SmallSlant,
  Shadow,
  Block,
  Banner,
};
const parsed = new Set<FontName>();

export function largeText(text: string, font: FontName): string[] {
  if (!parsed.has(font)) figlet.parseFont(font, FONTS[font]);
  parsed.add(font);
  const lines = figlet
    .textSync(text, { font })
    .split("\n")
    .map((line) => line.trimEnd());
  return lines.slice(lines.findIndex(Boolean), lines.findLastIndex(Boolean) + 1);
}
