import { type DisplayOptions, displayOptions } from "./display-options.ts";
import { type Intervals, intervalOption } from "./interval-option.ts";
import { ALERTS, LINE, layoutOption, readLayout } from "./layout.ts";
import { object } from "./object-option.ts";
import { choice, type Fields, integer, nullable, type Option, rare, text } from "./option.ts";
import { type Node, parseJsonc } from "./parse.ts";
import { PRESET_NAMES, PRESETS, type PresetName } from "./presets.ts";
import { Problems } from "./problems.ts";

/** What the config needs to know of a section. */
export interface SectionSchema {
  name: string;
  options: Option<object>;
  /** Shown when the config names no section. */
  isDefault: boolean;
  /** The options that differ when it is shown for that reason. */
  byDefault?: object;
  /** Present for a plugin, whose options stand under "plugins". */
  plugin?: { isEnabled: boolean };
  /** Present if the section can raise alerts. */
  loadAlerts?: unknown;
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
  /** What the alerts look at besides. */
  unshown: LayoutEntry[];
  /** The sections that are null, and the plugins that are turned off. */
  off: string[];
  max_lines: number | null;
  /** Which cached sections are waited for while they have no result; "fresh" also waits where it is old. */
  patience: "none" | "required" | "all" | "fresh";
  /** The layout comes from the command line, so it is the caller's own whoever could change the config. */
  hasCallersLines: boolean;
}

export const DEFAULT_BANNER_LINES = 40;

export const maxLinesOption = nullable(
  integer(
    "Shortens the longest lists until the banner has this many lines. Alerts and plugins come on top.",
    1,
    1,
  ),
);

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

function sectionFields(sections: readonly SectionSchema[]): Fields {
  return Object.fromEntries(sections.map((section) => [section.name, switchable(section)]));
}

export function rootOption(sections: readonly SectionSchema[]) {
  const plugins = sectionFields(sections.filter(({ plugin }) => plugin));
  return object("The configuration of sysstatus.", {
    ...sectionFields(sections.filter(({ plugin }) => !plugin)),
    plugins: object("Each plugin's own settings, by its name; null turns one off.", plugins),
    max_lines: { ...maxLinesOption, fallback: undefined } as Option<number | null | undefined>,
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

export function defaultEntry({ name, options, byDefault }: SectionSchema): LayoutEntry {
  return { section: name, options: byDefault ? { ...options.fallback, ...byDefault } : options.fallback };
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
  const given = ({ name, plugin }: SectionSchema) =>
    ((plugin ? values.plugins : values) as Record<string, object | null | undefined>)[name];
  const allowed = sections.filter(
    (section) => given(section) !== null && section.plugin?.isEnabled !== false,
  );
  const named = allowed.filter((section) => given(section) && !section.plugin);
  const plugins = allowed.filter(({ plugin }) => plugin);
  const defaults = allowed.filter(({ isDefault }) => isDefault).map(defaultEntry);
  const isDefaultBanner = !values.layout && named.length === 0;

  const options = Object.fromEntries([
    ...sections
      .filter((section) => !section.plugin || allowed.includes(section))
      .map((section) => [section.name, given(section) ?? section.options.fallback]),
    ...(isDefaultBanner ? defaults.map(({ section, options }) => [section, options]) : []),
  ]);
  const entryOf = ({ name }: SectionSchema): LayoutEntry => ({ section: name, options: options[name] });

  const unlistedLayout = () => {
    for (const { name, validate } of named) {
      const key = tree?.children?.find((property) => property.children?.[0]?.value === name) ?? tree;
      if (key) validate?.(options[name], key, problems);
    }
    return [...(isDefaultBanner ? defaults : named.map(entryOf)), ...plugins.map(entryOf)];
  };
  // A preset's layout is not in the user's file, so nothing may point there.
  const isOwn = values.layout?.parent?.parent === tree;
  const layout = (
    values.layout
      ? readLayout(values.layout, sections, options, isOwn ? problems : new Problems())
      : unlistedLayout()
  ).filter(({ section }) => section === LINE || allowed.some(({ name }) => name === section));

  const isShown = ({ name }: { name: string }) => layout.some(({ section }) => section === name);
  const hasAnythingToJudge = allowed.some(
    (section) => section.loadAlerts && !section.plugin && (isShown(section) || named.includes(section)),
  );
  // A preset changes the look, not what is worth knowing.
  const watchesDefaults = !hasAnythingToJudge || (!isOwn && named.length === 0);
  const unshown = [
    ...(watchesDefaults ? defaults : []).filter(({ section: name }) => name !== ALERTS && !isShown({ name })),
    ...[...named, ...plugins].filter((section) => !isShown(section)).map(entryOf),
  ];
  const { timeout_ms, interval, display, max_lines = isDefaultBanner ? DEFAULT_BANNER_LINES : null } = values;
  const off = sections.filter((section) => !allowed.includes(section)).map(({ name }) => name);
  const run = { patience: "required", hasCallersLines: false } as const;
  return { timeout_ms, interval, display, sections: options, layout, unshown, off, max_lines, ...run };
}
