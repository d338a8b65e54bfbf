import type { Config, LayoutEntry, SectionSchema } from "./config.ts";
import { splitOff } from "./object-option.ts";
import { type Option, REST, rejectValue } from "./option.ts";
import type { Node } from "./parse.ts";
import type { Problems } from "./problems.ts";
import { foldName } from "./spelling.ts";

/** The section that prints a template line. */
export const LINE = "line";

/** The section that judges the others. */
export const ALERTS = "alerts";

/** A terminal shows the end of a login, so what must be seen comes last. */
const LAST_IN_TEXT = ["changes", ALERTS];

/** Entries, or what was made of them, in the order that the text shows them. */
export function inTextOrder<Entry extends Pick<LayoutEntry, "section">>(
  entries: readonly Entry[],
  { endsWithVerdict }: Pick<Config, "endsWithVerdict">,
): Entry[] {
  const place = ({ section }: Entry) => (endsWithVerdict ? LAST_IN_TEXT.indexOf(section) : 0);
  return entries.toSorted((a, b) => place(a) - place(b));
}

export function lineEntry(template: string): LayoutEntry {
  return { section: LINE, options: { template } };
}

/** Keeps the syntax tree, because entries can be read only once the sections' own options are known. */
export function layoutOption(sections: readonly SectionSchema[]): Option<Node | null> {
  return {
    description:
      'The order: section names, template lines, and objects that override a section\'s options. With "extends", "..." stands for the other sections.',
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
      return { type: ["array", "string", "null"], items: { anyOf: [{ type: "string" }, override] } };
    },
    read(node, problems) {
      if (node.type === "string") return { ...node, type: "array", children: [node] };
      if (node.type !== "array" && node.type !== "null")
        rejectValue(node, problems, "a list in square brackets");
      return node.type === "array" ? node : null;
    },
  };
}

function readEntry(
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

export function isRest(node: Node): boolean {
  return node.value === REST;
}

/** A layout's entries. "..." stands for those of `beneath` that it does not place itself, if that is given. */
export function readLayout(
  node: Node,
  beneath: LayoutEntry[] | null,
  sections: readonly SectionSchema[],
  options: Record<string, object>,
  problems: Problems,
): LayoutEntry[] {
  const children = node.children ?? [];
  const [rest, ...repeats] = beneath ? children.filter(isRest) : [];
  for (const repeat of repeats)
    problems.add("warning", repeat, `"${REST}" is repeated; the first one counts`);
  const parts = children.map((child) =>
    beneath && isRest(child) ? [] : readEntry(child, sections, options, problems),
  );
  const own = parts.flat();
  if (!rest || !beneath) return own;
  const hasOverrides = (entry: LayoutEntry) => entry.options !== options[entry.section];
  // Two entries with options of their own are two things, such as the commands of two drop-ins.
  const isAnother = (entry: LayoutEntry, lower: LayoutEntry) =>
    hasOverrides(entry) && (hasOverrides(lower) || entry.section === "command");
  const others = beneath.filter(
    (lower) => !own.some((entry) => entry.section === lower.section && !isAnother(entry, lower)),
  );
  return parts.with(children.indexOf(rest), others).flat();
}
