// The way back from `resolve.ts`, for --print-config: a config with every default filled in, which resolves to the same.

import type { Config, LayoutEntry, SectionSchema } from "./config.ts";
import { ALERTS, inTextOrder } from "./layout.ts";
import { written } from "./option.ts";

/** A layout entry as a user writes it: a template line, a section's name, or an object with overrides. */
function writtenEntry({ section, options }: LayoutEntry, config: Config, sections: readonly SectionSchema[]) {
  const schema = sections.find(({ name }) => name === section);
  if (!schema) return "template" in options ? options.template : "";
  if (options === config.sections[section]) return section;
  return { section, ...(written(schema.options, options) as object) };
}

/** A key for each of these sections, with its options, or null if it has none. */
function sectionKeys(chosen: SectionSchema[], optionsOf: (name: string) => object | undefined) {
  return Object.fromEntries(
    chosen.map(({ name, options }) => {
      const values = optionsOf(name);
      return [name, values ? written(options, values) : null];
    }),
  );
}

export function effectiveConfig(config: Config, sections: readonly SectionSchema[]): object {
  const { layout, timeout_ms, max_lines, interval, display } = config;
  const configured = (name: string) => config.sections[name];
  const watchedWith = (name: string) => config.unshown.find(({ section }) => section === name)?.options;
  const isShown = (name: string) => layout.some(({ section }) => section === name);

  const plugins = sections.filter(({ plugin }) => plugin?.isEnabled);
  const builtIn = sections.filter(({ plugin }) => !plugin);
  const off = builtIn.filter(({ name }) => config.off.includes(name));
  const shown = builtIn.filter(({ name }) => isShown(name));
  const shownOrSet = builtIn.filter(
    ({ name, options }) => isShown(name) || configured(name) !== options.fallback,
  );
  // Alerts that are shown alone watch the default sections without being told to.
  const watched = isShown(ALERTS) && shown.length > 1 ? builtIn.filter(({ name }) => watchedWith(name)) : [];

  // Without a layout, every section that has a key is shown in the usual order, and no key means the default banner.
  const entries = inTextOrder(layout, config).map((entry) => writtenEntry(entry, config, sections));
  const keyed = [...shown, ...plugins.filter(({ name }) => configured(name))];
  const usualOrder = inTextOrder(
    keyed.map(({ name }) => ({ section: name })),
    { endsWithVerdict: true },
  ).map(({ section }) => section);
  // A layout also sets the order of the JSON, which the keys alone would not.
  const isReordered = layout.some(({ section }, index) => section !== keyed[index]?.name);
  const alertsSeeMore = isShown(ALERTS) && (shownOrSet.length > shown.length || watched.length > 0);
  const needsLayout =
    shown.length === 0 ||
    alertsSeeMore ||
    isReordered ||
    JSON.stringify(entries) !== JSON.stringify(usualOrder);

  return {
    ...sectionKeys(off, () => undefined),
    ...sectionKeys(needsLayout ? shownOrSet : shown, configured),
    ...sectionKeys(watched, watchedWith),
    ...(plugins.length > 0 ? { plugins: sectionKeys(plugins, configured) } : {}),
    ...(Object.keys(config.checks).length > 0 ? { checks: config.checks } : {}),
    ...(Object.keys(config.outputs).length > 0 ? { outputs: config.outputs } : {}),
    ...(config.notify ? { notify: config.notify } : {}),
    ...(needsLayout ? { layout: entries } : {}),
    timeout_ms,
    max_lines,
    interval,
    display,
  };
}
