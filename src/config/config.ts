import { type DisplayOptions, displayOptions } from "./display-options.ts";
import { type Intervals, intervalOption } from "./interval-option.ts";
import { layoutOption, readLayout, writeEntry } from "./layout.ts";
import { object } from "./object-option.ts";
import { choice, type Fields, integer, nullable, type Option, rare, text, written } from "./option.ts";
import { type Node, parseJsonc } from "./parse.ts";
import { PRESET_NAMES, PRESETS, type PresetName } from "./presets.ts";
import { Problems } from "./problems.ts";

/** What the config needs to know of a section. */
export interface SectionSchema {
  name: string;
  options: Option<object>;
  /** Shown when the config names no section. */
  isDefault: boolean;
  /** Checks options that are about to be shown, once the layout's overrides are in. */
  validate?(options: object, node: Node, problems: Problems): void;
}

export interface LayoutEntry {
  section: string;
  options: object;
}

export interface Config {
  timeout_ms: number;
  interval: Intervals;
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

/** Undefined while the config does not mention the section, and null if it turns it off. */
function switchable({ name, options }: SectionSchema): Option<object | null | undefined> {
  return {
    ...options,
    fallback: undefined,
    schema: () => ({ anyOf: [options.schema(), { type: "null" }] }),
    read: (node, problems) =>
      node.type === "null"
        ? null
        : problems.inSection(name, () => options.read(node, problems, options.fallback)),
  };
}

export function rootOption(sections: readonly SectionSchema[]) {
  const sectionFields: Fields = Object.fromEntries(
    sections.map((section) => [section.name, switchable(section)]),
  );
  return object("The configuration of sysstatus.", {
    ...sectionFields,
    $schema: rare(text("The JSON Schema, for editors.")),
    timeout_ms: timeoutOption,
    preset: nullable(choice("A ready-made layout and display to start from.", "default", PRESET_NAMES)),
    layout: layoutOption(sections),
    display: displayOptions,
    interval: intervalOption,
  });
}

/** A preset that the config names lies under the config's own keys, and one from a flag over them. */
function readValues(
  tree: Node | null,
  sections: readonly SectionSchema[],
  problems: Problems,
  flagged?: PresetName,
) {
  const root = rootOption(sections);
  const read = (node: Node | null, base = root.fallback, to = new Problems()) =>
    node ? root.read(node, to, base) : base;
  const preset = (name: PresetName) => parseJsonc(PRESETS[name], new Problems());
  const values = read(tree, root.fallback, problems);
  if (flagged === "default") return { ...values, layout: null, display: root.fallback.display };
  if (flagged) return read(preset(flagged), values);
  return values.preset ? read(tree, read(preset(values.preset))) : values;
}

/** Reads a config. Whatever is wrong goes to `problems`, and defaults take its place. */
export function readConfig(
  source: string,
  sections: readonly SectionSchema[],
  problems: Problems,
  preset?: PresetName,
): Config {
  const tree = parseJsonc(source, problems);
  const values = readValues(tree, sections, problems, preset);
  const given = (name: string) => (values as Record<string, unknown>)[name] as object | null | undefined;
  const options = Object.fromEntries(
    sections.map(({ name, options }) => [name, given(name) ?? options.fallback]),
  );

  const unlistedLayout = () => {
    const named = sections.filter(({ name }) => given(name));
    for (const { name, validate } of named) {
      const key = tree?.children?.find((property) => property.children?.[0]?.value === name) ?? tree;
      if (key) validate?.(options[name] ?? {}, key, problems);
    }
    const shown = named.length > 0 ? named : sections.filter(({ isDefault }) => isDefault);
    return shown.map(({ name }) => ({ section: name, options: options[name] ?? {} }));
  };
  // A preset's layout is not in the user's file, so nothing may point there.
  const isOwn = values.layout?.parent?.parent === tree;
  const layout = values.layout
    ? readLayout(values.layout, sections, options, isOwn ? problems : new Problems())
    : unlistedLayout();
  const { timeout_ms, interval, display } = values;
  return {
    timeout_ms,
    interval,
    display,
    sections: options,
    layout: layout.filter(({ section }) => given(section) !== null),
  };
}

/** The config with every default filled in, in the form that `readConfig` takes. */
export function effectiveConfig(config: Config, sections: readonly SectionSchema[]): object {
  const { layout, timeout_ms, interval, display } = config;
  const isShown = (name: string) => layout.some(({ section }) => section === name);
  const shown = sections.filter(({ name }) => isShown(name));
  const entries = layout.map((entry) => writeEntry(entry, sections, config.sections));
  const isImplied =
    shown.length > 0 && JSON.stringify(entries) === JSON.stringify(shown.map(({ name }) => name));
  const listed = sections.filter(
    ({ name, options }) => isShown(name) || config.sections[name] !== options.fallback,
  );
  return {
    ...Object.fromEntries(
      (isImplied ? shown : listed).map(({ name, options }) => [
        name,
        written(options, config.sections[name] ?? {}),
      ]),
    ),
    ...(isImplied ? {} : { layout: entries }),
    timeout_ms,
    interval,
    display,
  };
}
