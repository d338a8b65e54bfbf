import type { Config, SectionSchema } from "./config.ts";
import { ALERTS, writeEntry } from "./layout.ts";
import { written } from "./option.ts";

/**
 * The way back from `resolve.ts`: the config with every default filled in, in a form that resolves to the same.
 * It has a `layout` only where the order of the sections, or what the alerts watch, does not follow without one.
 */
export function effectiveConfig(config: Config, sections: readonly SectionSchema[]): object {
  const { layout, timeout_ms, max_lines, interval, display } = config;
  const isShown = (name: string) => layout.some(({ section }) => section === name);
  const isSet = ({ name, options }: SectionSchema) => config.sections[name] !== options.fallback;
  const write = (chosen: readonly SectionSchema[]) =>
    Object.fromEntries(
      chosen.map(({ name, options }) => [
        name,
        config.sections[name] ? written(options, config.sections[name]) : null,
      ]),
    );

  const plugins = sections.filter(({ plugin }) => plugin?.isEnabled);
  const shown = sections.filter(({ name, plugin }) => !plugin && isShown(name));
  const listed = sections.filter((section) => !section.plugin && (isShown(section.name) || isSet(section)));
  const off = sections.filter(({ name, plugin }) => !plugin && config.off.includes(name));
  const watchedByDefault = sections.flatMap((section) => {
    const entry =
      isShown(ALERTS) && shown.length > 1 && config.unshown.find((each) => each.section === section.name);
    return entry && !section.plugin ? [[section.name, written(section.options, entry.options)]] : [];
  });
  const entries = layout.map((entry) => writeEntry(entry, sections, config.sections));
  const implied = [...shown, ...plugins.filter(({ name }) => config.sections[name])].map(({ name }) => name);
  // A section that is set but not shown still matters to the alerts.
  const isImplied =
    shown.length > 0 &&
    JSON.stringify(entries) === JSON.stringify(implied) &&
    ((listed.length === shown.length && watchedByDefault.length === 0) || !isShown(ALERTS));
  return {
    ...Object.fromEntries(off.map(({ name }) => [name, null])),
    ...write(isImplied ? shown : listed),
    ...Object.fromEntries(watchedByDefault),
    ...(plugins.length > 0 ? { plugins: write(plugins) } : {}),
    ...(isImplied ? {} : { layout: entries }),
    timeout_ms,
    max_lines,
    interval,
    display,
  };
}
