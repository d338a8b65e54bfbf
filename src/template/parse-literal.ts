import { BASIC_COLOURS } from "../render/colour.ts";
import type { TemplateNode } from "./tree.ts";

export const LITERAL_OPENER = "%#`";

const ATTRIBUTES = new Map(
  Object.entries({
    bold: "bold",
    italic: "italic",
    underline: "underline",
    blink: "blink",
    strikethrough: "strike",
  }),
);

function styleSpec(style: string): string | undefined {
  const [, layer, colour = ""] = /^([fb]g):(.*)$/.exec(style) ?? [];
  if (!layer) return ATTRIBUTES.get(style);
  if (!BASIC_COLOURS.includes(colour) && !/^#[\da-f]{6}$/i.test(colour)) return undefined;
  return layer === "bg" ? `bg_${colour}` : colour;
}

/** A literal block: opaque text with an optional style list. Without a closer it runs to the end. */
export function parseLiteral(template: string, offset: number): { nodes: TemplateNode[]; end: number } {
  const start = offset + LITERAL_OPENER.length;
  const [whole = "", content = ""] = /^((?:\\`|[^`])*)`?/.exec(template.slice(start)) ?? [];
  const [list = "", styles] = /^<([^\s>]+)>/.exec(content) ?? [];
  const text = (list ? content.slice(list.length) : content.replace(/^\\</, "<")).replaceAll("\\`", "`");
  const names = styles?.split(",") ?? [];
  const spec = names.flatMap((name) => styleSpec(name) ?? []).join(";");
  const unknown = names
    .filter((name) => !styleSpec(name))
    .map(
      (name): TemplateNode => ({
        kind: "bad",
        source: "",
        offset: start,
        problem: `"${name}" is not a style, and is skipped`,
      }),
    );
  return { nodes: [...unknown, { kind: "literal", text, spec }], end: start + whole.length };
}
