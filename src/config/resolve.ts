// From a config's text to what is shown and watched, in four steps: the preset is layered with the config's own
// keys, the sections are sorted by what the config says of each, the layout is settled, and the rest is watched.

import { type Config, inEffect, type LayoutEntry, type SectionSchema } from "./config.ts";
import { ALERTS, readEntry } from "./layout.ts";
import { type Node, parseJsonc } from "./parse.ts";
import { PRESETS, type PresetName } from "./presets.ts";
import { Problems } from "./problems.ts";
import { DEFAULT_BANNER_LINES, rootOption } from "./root-option.ts";

type Values = ReturnType<typeof rootOption>["fallback"];
type Choice = ReturnType<typeof chooseSections>;

/** A preset that the config names lies under the config's own keys, and one from a flag over them. */
function layerPreset(
  tree: Node | null,
  sections: readonly SectionSchema[],
  problems: Problems,
  flagged?: PresetName,
): Values {
  const root = rootOption(sections);
  const read = (node: Node | null, base = root.fallback, to = new Problems()) =>
    node ? root.read(node, to, base) : base;
  const preset = (name: PresetName) => parseJsonc(PRESETS[name]);
  const values = read(tree, root.fallback, problems);
  if (flagged === "default") return { ...values, layout: null, display: root.fallback.display };
  if (flagged) return read(preset(flagged), values);
  return values.preset ? read(tree, read(preset(values.preset))) : values;
}

export function defaultEntry({ name, options, byDefault }: SectionSchema): LayoutEntry {
  // --print-config knows untouched options by their identity.
  const differs = Object.keys(byDefault ?? {}).length > 0;
  return { section: name, options: differs ? { ...options.fallback, ...byDefault } : options.fallback };
}

/** What the config says of the sections. */
function chooseSections(values: Values, sections: readonly SectionSchema[]) {
  // A section's own options; null if it is turned off, and undefined if it is not mentioned.
  const given = ({ name, plugin }: SectionSchema) =>
    ((plugin ? values.plugins : values) as Record<string, object | null | undefined>)[name];
  const allowed = sections.filter(
    (section) => given(section) !== null && section.plugin?.isEnabled !== false,
  );
  const named = allowed.filter((section) => given(section) && !section.plugin);
  const defaults = allowed.filter(({ byDefault }) => byDefault).map(defaultEntry);
  const isDefaultBanner = !values.layout && named.length === 0;
  const options: Config["sections"] = Object.fromEntries([
    ...sections
      .filter((section) => !section.plugin || allowed.includes(section))
      .map((section) => [section.name, given(section) ?? section.options.fallback]),
    ...(isDefaultBanner ? defaults.map(({ section, options }) => [section, options]) : []),
  ]);
  const plugins = allowed.filter(({ plugin }) => plugin);
  return { allowed, named, plugins, defaults, isDefaultBanner, options };
}

function entriesOf(sections: SectionSchema[], { options }: Choice): LayoutEntry[] {
  return sections.map(({ name }) => ({ section: name, options: options[name] ?? {} }));
}

/** Without a `layout`: the named sections, or else the default ones, and then the plugins. */
function impliedLayout(choice: Choice, tree: Node | null, problems: Problems): LayoutEntry[] {
  const { named, plugins, defaults, isDefaultBanner, options } = choice;
  for (const { name, options: declared } of named) {
    const key = tree?.children?.find((property) => property.children?.[0]?.value === name) ?? tree;
    if (key) declared.validate?.(options[name] ?? {}, key, problems);
  }
  return [...(isDefaultBanner ? defaults : entriesOf(named, choice)), ...entriesOf(plugins, choice)];
}

/** The alerts also watch what is set but not shown. The default sections stand in if that leaves nothing to judge. */
function watchedBesides(layout: LayoutEntry[], choice: Choice, isOwnLayout: boolean): LayoutEntry[] {
  const { allowed, named, plugins, defaults } = choice;
  const isShown = (name: string) => layout.some(({ section }) => section === name);
  const hasAnythingToJudge = allowed.some(
    (section) => section.loadAlerts && !section.plugin && (isShown(section.name) || named.includes(section)),
  );
  // A preset changes the look, not what is worth knowing.
  const watchesDefaults = !hasAnythingToJudge || (!isOwnLayout && named.length === 0);
  const standIns = watchesDefaults ? defaults.filter(({ section }) => section !== ALERTS) : [];
  return [...standIns, ...entriesOf([...named, ...plugins], choice)].filter(
    ({ section }) => !isShown(section),
  );
}

/** Whatever is wrong goes to `problems`, and defaults take its place. */
export function readConfig(
  source: string,
  known: readonly SectionSchema[],
  problems: Problems,
  preset?: PresetName,
): Config {
  const tree = parseJsonc(source, problems);
  const values = layerPreset(tree, known, problems, preset);
  const sections = inEffect(known);
  const choice = chooseSections(values, sections);
  const off = sections.filter((section) => !choice.allowed.includes(section)).map(({ name }) => name);
  // A preset's layout is not in the user's file, so nothing may point there.
  const isOwnLayout = values.layout?.parent?.parent === tree;
  const layoutProblems = isOwnLayout ? problems : new Problems();
  const entries = values.layout?.children?.flatMap((node) =>
    readEntry(node, sections, choice.options, layoutProblems),
  );
  const layout = (entries ?? impliedLayout(choice, tree, problems)).filter(
    ({ section }) => !off.includes(section),
  );
  const unshown = watchedBesides(layout, choice, isOwnLayout);
  const { timeout_ms, interval, display } = values;
  const { max_lines = choice.isDefaultBanner ? DEFAULT_BANNER_LINES : null } = values;
  const run = { patience: "required", hasCallersLines: false, checks: values.checks } as const;
  return { timeout_ms, interval, display, sections: choice.options, layout, unshown, off, max_lines, ...run };
}
