import type { OwnCheck } from "./checks-option.ts";
import type { DisplayOptions } from "./display-options.ts";
import type { Intervals } from "./interval-option.ts";
import type { NotifyOptions } from "./notify-option.ts";
import type { Option } from "./option.ts";
import type { OutputFormat } from "./outputs-option.ts";

/** What the config needs to know of a section. */
export interface SectionSchema {
  name: string;
  options: Option<object>;
  /** Present if it is shown when the config names no section: the options that differ then. */
  byDefault?: object;
  /** Present for a plugin, whose options stand under "plugins". */
  plugin?: { isEnabled: boolean };
  /** Present if the section can raise alerts. */
  loadAlerts?: unknown;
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
  /** No `layout` is written, so the text moves the changes and the alerts to its end. Other formats do not. */
  endsWithVerdict: boolean;
  /** What the alerts look at besides. */
  unshown: LayoutEntry[];
  /** The sections that are null, and the plugins that are turned off. */
  off: string[];
  /** The admin's own checks, by name. */
  checks: Record<string, OwnCheck>;
  /** The files that `sysstatus sample` writes, by path. */
  outputs: Record<string, OutputFormat>;
  notify: NotifyOptions | null;
  /** Flags have picked a part of the banner, and only that part is judged. */
  isExcerpt?: boolean;
  max_lines: number | null;
  /**
   * Which cached sections are waited for while they have no result. "fresh" also waits where it is old, and
   * "sample" renews and waits for whatever would be old before the timer's next run.
   */
  waitsFor: "none" | "required" | "all" | "fresh" | "sample";
  /** The layout comes from the command line, so it is the caller's own whoever could change the config. */
  hasCallersLines: boolean;
}

/** A plugin that has a section's name takes its place. */
export function inEffect(sections: readonly SectionSchema[]): SectionSchema[] {
  const taken = sections.flatMap(({ name, plugin }) => (plugin ? name : []));
  return sections.filter(({ name, plugin }) => plugin || !taken.includes(name));
}
