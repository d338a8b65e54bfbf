import type { LayoutEntry, SectionSchema } from "./config.ts";
import { splitOff } from "./object-option.ts";
import { type Option, rejectValue } from "./option.ts";
import type { Node } from "./parse.ts";
import type { Problems } from "./problems.ts";
import { foldName } from "./spelling.ts";

/** The section that prints a template line. */
export const LINE = "line";

/** The section that judges the others. */
export const ALERTS = "alerts";

export function lineEntry(template: string): LayoutEntry {
  return { section: LINE, options: { template } };
}

/** Keeps the syntax tree, because entries can be read only once the sections' own options are known. */
export function layoutOption(sections: readonly SectionSchema[]): Option<Node | null> {
  return {
    description: "The order: section names, template lines, and objects that override a section's options.",
    expected: "a list",
    fallback: null,
    rare: true,
    schema: () => {
      const override = {
        type: "object",
        required: ["section"],
        // The names of plugins are not known beforehand.
        properties: { section: { type: "string", examples: sections.map(({ name }) => name) } },
      };
      return { type: ["array", "null"], items: { anyOf: [{ type: "string" }, override] } };
    },
    read(node, problems) {
      if (node.type !== "array" && node.type !== "null")
        rejectValue(node, problems, "a list in square brackets");
      return node.type === "array" ? node : null;
    },
  };
}

export function readEntry(
  node: Node,
  sections: readonly SectionSchema[],
  options: Record<string, object>,
  problems: Problems,
): LayoutEntry[] {
  const [nameValue, overrides] = splitOff(node, "section");
  const nameNode = node.type === "object" ? nameValue : node;
  const section =
    nameNode?.type === "string" && sections.find(({ name }) => foldName(name) === foldName(nameNode.value));
  if (section) {
    const base = options[section.name] ?? section.options.fallback;
    const own = overrides.children?.length
      ? problems.inSection(section.name, () => section.options.read(overrides, problems, base))
      : base;
    section.options.validate?.(own, node, problems);
    return [{ section: section.name, options: own }];
  }
  if (node.type === "string") {
    problems.noteTemplate(node, "line");
    return [lineEntry(node.value)];
  }
  const names = sections.map(({ name }) => name);
  const forms = 'a section\'s name, a template line, or an object with a "section" key';
  if (!nameNode || nameNode === node) rejectValue({ ...node, length: 1 }, problems, forms);
  else rejectValue(nameNode, problems, `a section (${names.join(", ")})`, names);
  return [];
}
