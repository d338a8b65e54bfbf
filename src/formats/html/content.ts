import { isBar } from "../../render/gauge.ts";
import { channelsOf } from "../../render/levels.ts";
import { foregroundOf, type Style } from "../../render/style.ts";
import { type Content, mergeRuns, plainText, type Span, toText } from "../../render/text.ts";
import { html, type Part } from "./markup.ts";

/** Each hue, up to its last degree. */
const HUES = { red: 20, yellow: 70, green: 160, cyan: 200, blue: 260, magenta: 335 };
const LEAST_CHROMA = 64;
const ATTRIBUTES: Record<string, string> = { 1: "bold", 2: "dim", 3: "italic", 4: "underline", 9: "struck" };

/** Any colour becomes the nearest of six that read in both themes. Black, white and grey become none. */
function hueOf(style: Style): string | undefined {
  const foreground = foregroundOf(style);
  const [red = 0, green = 0, blue = 0] = foreground ? channelsOf(foreground) : [];
  if (Math.max(red, green, blue) - Math.min(red, green, blue) < LEAST_CHROMA) return undefined;
  const radians = Math.atan2(Math.sqrt(3) * (green - blue), 2 * red - green - blue);
  const degrees = ((radians * 180) / Math.PI + 360) % 360;
  return Object.entries(HUES).find(([, last]) => degrees < last)?.[0] ?? "red";
}

function spanHtml({ text, style }: Span): Part {
  // Attributes come first in a style, and what follows a colour's code may be that colour's own numbers.
  const codes = style.replace(/(?:^|;)[345]8[;:].*/, "").split(";");
  const classes = [...codes.map((code) => ATTRIBUTES[code]), hueOf(style)].filter(Boolean).join(" ");
  return classes === "" || text.trim() === "" ? text : html`<span class="${classes}">${text}</span>`;
}

function barHtml(ratio: number, style: Style): Part {
  const percent = Math.round(Math.min(1, Math.max(0, ratio)) * 1000) / 10;
  return html`<svg class="bar ${hueOf(style) ?? "blue"}" role="meter" aria-label="Used" aria-valuenow="${percent}"><rect width="${percent}%" height="100%"/></svg><br>`;
}

function hasBar(content: Content): content is readonly Content[] {
  return Array.isArray(content) && (isBar(content) || content.some(hasBar));
}

export function contentHtml(content: Content): Part {
  if (isBar(content)) return barHtml(content.ratio, content.style);
  return hasBar(content) ? content.map(contentHtml) : mergeRuns(toText(content)).map(spanHtml);
}

export function textOf(content: Content): string {
  return plainText(toText(content));
}

export function isBlank(content: Content): boolean {
  return !hasBar(content) && textOf(content).trim() === "";
}
