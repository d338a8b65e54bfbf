import { clean } from "../../render/clean.ts";

/** Finished HTML. A plain string is always text, so nothing from outside can pass for markup. */
export class Markup {
  constructor(readonly source: string) {}
}

export type Part = string | number | Markup | null | undefined | false | readonly Part[];

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

function sourceOf(part: Part): string {
  if (part instanceof Markup) return part.source;
  if (part === null || part === undefined || part === false) return "";
  if (typeof part === "object") return part.map(sourceOf).join("");
  return clean(String(part)).replace(/[&<>"]/g, (character) => ENTITIES[character] ?? "");
}

/** A template whose values are escaped. In a tag, a value must stand within double quotes. */
export function html(literals: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(literals.map((literal, index) => literal + sourceOf(parts[index])).join(""));
}

export function card(title: Part, body: Part, kind = "plain"): Markup {
  return html`<section class="card ${kind}">\n${title && html`<h2>${title}</h2>\n`}${body}</section>\n`;
}
