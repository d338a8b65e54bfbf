import { type DisplayOptions, displayOptions } from "./display-options.ts";
import { object } from "./object-option.ts";
import { type Fields, integer, type Option, rare, text, written } from "./option.ts";
import { parseJsonc } from "./parse.ts";
import type { Problems } from "./problems.ts";

/** What the config needs to know of a section. */
export interface SectionSchema {
  name: string;
  options: Option<object>;
  /** Shown when the config names no section. */
  isDefault: boolean;
}

export interface LayoutEntry {
  section: string;
  options: object;
}

export interface Config {
  timeout_ms: number;
  display: DisplayOptions;
  /** The options of every section, whether it is shown or not. */
  sections: Record<string, object>;
  /** What to show, in order. */
  layout: LayoutEntry[];
}

export const timeoutOption = integer(
  "Milliseconds to wait for the sections. Late ones say so.",
  1000,
  1,
  600_000,
);

const SETTINGS = {
  $schema: rare(text("The JSON Schema, for editors.")),
  timeout_ms: timeoutOption,
  display: displayOptions,
};

/** Undefined while the config does not mention the section, and null if it turns it off. */
function switchable(option: Option<object>): Option<object | null | undefined> {
  return {
    ...option,
    fallback: undefined,
    schema: () => ({ anyOf: [option.schema(), { type: "null" }] }),
    read: (node, problems) => (node.type === "null" ? null : option.read(node, problems, option.fallback)),
  };
}

export function rootOption(sections: readonly SectionSchema[]) {
  const sectionFields: Fields = Object.fromEntries(
    sections.map(({ name, options }) => [name, switchable(options)]),
  );
  return object("The configuration of sysstatus.", { ...sectionFields, ...SETTINGS });
}

/** Reads a config. Whatever is wrong goes to `problems`, and defaults take its place. */
export function readConfig(source: string, sections: readonly SectionSchema[], problems: Problems): Config {
  const root = rootOption(sections);
  const tree = parseJsonc(source, problems);
  const values = tree ? root.read(tree, problems, root.fallback) : root.fallback;
  const given = (name: string) => (values as Record<string, unknown>)[name] as object | null | undefined;
  const options = Object.fromEntries(
    sections.map(({ name, options }) => [name, given(name) ?? options.fallback]),
  );

  const named = sections.filter(({ name }) => given(name));
  const shown =
    named.length > 0 ? named : sections.filter(({ name, isDefault }) => isDefault && given(name) !== null);
  const layout = shown.map(({ name }) => ({ section: name, options: options[name] ?? {} }));
  return { timeout_ms: values.timeout_ms, display: values.display, sections: options, layout };
}

/** The config with every default filled in, in the form that `readConfig` takes. */
export function effectiveConfig(
  { layout, timeout_ms, display }: Config,
  sections: readonly SectionSchema[],
): object {
  const shown = sections.flatMap(({ name, options }) => {
    const entry = layout.find(({ section }) => section === name);
    return entry ? [[name, written(options, entry.options)]] : [];
  });
  return { ...Object.fromEntries(shown), timeout_ms, display };
}
