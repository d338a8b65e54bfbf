// From a config's text to what is shown and watched, in four steps: its files and its preset are layered, the
// sections are sorted by what the config says of each, the layout is settled, and the rest is watched.

import { type Config, inEffect, type LayoutEntry, type SectionSchema } from "./config.ts";
import { defaultEntry, type Layer, type Layered, readLayers, type Values } from "./layers.ts";
import { ALERTS, isRest, readLayout } from "./layout.ts";
import { splitOff } from "./object-option.ts";
import type { PresetName } from "./presets.ts";
import { Problems } from "./problems.ts";
import { DEFAULT_BANNER_LINES } from "./root-option.ts";
import { foldName } from "./spelling.ts";

type Choice = ReturnType<typeof chooseSections>;

export interface Resolved {
  config: Config;
  /** Where the layout is written; null if the sections stand in their usual order. */
  layoutFrom: "config" | "preset" | null;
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
function impliedLayout(choice: Choice): LayoutEntry[] {
  const { named, plugins, defaults, isDefaultBanner } = choice;
  return [...(isDefaultBanner ? defaults : entriesOf(named, choice)), ...entriesOf(plugins, choice)];
}

/** Each layout replaces the one beneath it, or takes it in where it says "...". */
function settleLayout(
  { layouts, trees }: Layered,
  sections: SectionSchema[],
  choice: Choice,
  problems: Problems,
) {
  const implied = impliedLayout(choice);
  let entries = implied;
  let keepsImplied = true;
  for (const { node, isOwn, merges } of layouts) {
    // A preset's layout is not in the user's file, so nothing may point there.
    const to = isOwn ? problems : new Problems();
    entries = node ? readLayout(node, merges ? entries : null, sections, choice.options, to) : implied;
    keepsImplied = !node || (keepsImplied && merges && (node.children ?? []).some(isRest));
  }
  // The entries that a layout spells out have been validated with their overrides.
  for (const { section, options } of implied.filter((entry) => entries.includes(entry))) {
    const validate = choice.named.find(({ name }) => name === section)?.options.validate;
    const value = validate && trees.map((tree) => splitOff(tree, foldName(section))[0]).findLast(Boolean);
    if (value) validate(options, value.parent ?? value, problems);
  }
  return { entries, keepsImplied };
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
export function resolveConfig(
  layers: readonly Layer[],
  known: readonly SectionSchema[],
  problems: Problems,
  preset?: PresetName,
): Resolved {
  const layered = readLayers(layers, known, problems, preset);
  const { values } = layered;
  const sections = inEffect(known);
  const choice = chooseSections(values, sections);
  const off = sections.filter((section) => !choice.allowed.includes(section)).map(({ name }) => name);
  const { entries, keepsImplied } = settleLayout(layered, sections, choice, problems);
  const layout = entries.filter(({ section }) => !off.includes(section));
  const isOwnLayout = values.layout !== null && layered.layouts.at(-1)?.isOwn === true;
  const unshown = watchedBesides(layout, choice, isOwnLayout);
  const { timeout_ms, interval, display } = values;
  const showsDefault = choice.isDefaultBanner || (layered.extendsDefault && keepsImplied);
  const { max_lines = showsDefault ? DEFAULT_BANNER_LINES : null } = values;
  const run = { waitsFor: "required", hasCallersLines: false, checks: values.checks } as const;
  const config = {
    timeout_ms,
    interval,
    display,
    sections: choice.options,
    layout,
    endsWithVerdict: values.layout === null,
    unshown,
    off,
    max_lines,
    outputs: values.outputs,
    notify: values.notify,
    ...run,
  };
  return { config, layoutFrom: values.layout && (isOwnLayout ? "config" : "preset") };
}

/** A config that is one text. */
export function readConfig(
  source: string,
  known: readonly SectionSchema[],
  problems: Problems,
  preset?: PresetName,
): Config {
  return resolveConfig([{ source, start: 0, isDropIn: false }], known, problems, preset).config;
}
