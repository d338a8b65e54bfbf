import type { Config } from "../config/config.ts";
import type { DisplayOptions } from "../config/display-options.ts";
import type { DataKind } from "../host/frames.ts";
import type { Host } from "../host/host.ts";
import type { ShellOutput } from "../host/shell.ts";
import type { Text } from "../render/text.ts";
import type { TemplateArguments } from "../template/scope.ts";
import type { Figure } from "./figure.ts";
import type { Alert, Finding } from "./finding.ts";

export interface ViewContext {
  display: DisplayOptions;
  /** When the report was made, in milliseconds since the epoch. */
  now: number;
}

/** What a section's view and its fields are given besides the data. */
export interface SectionContext<Options> extends ViewContext {
  options: Options;
}

export interface Templates {
  /** The lines that a template prints; none if it is hidden. */
  evaluate(template: string, own?: TemplateArguments): Promise<Text[]>;
  /** Runs shell code in which `$<…>` stands for a field's value. */
  runScript(script: string): Promise<ShellOutput>;
}

export interface CollectContext extends ViewContext {
  /** Loads the template engine, which most configs never need. */
  templates(): Promise<Templates>;
  config: Config;
  /** Settles once every source has started. */
  allStarted(): Promise<void>;
  /** A source's data. All who ask with the same options share one reading. */
  read<Options extends object, Data>(
    source: Source<Options, Data>,
    options: NoInfer<Options>,
  ): Promise<Collected<Data>>;
  /** The data of each use of a section that the alerts watch. A use that failed says so itself, and is left out. */
  watched<Data, Options = object>(section: string): Promise<(Collected<Data> & { options: Options })[]>;
}

/** Of data from the cache. */
export interface Age {
  collectedAt: number;
  isOld: boolean;
  /** Too old to vouch that all is well. */
  isOverdue: boolean;
  /** Why the last refresh failed. */
  failure: string | null;
  /** The last refresh failed because this user may not look. */
  isRefused?: boolean;
}

export interface Collected<Data> {
  data: Data;
  age?: Age;
}

/** Cached data is dropped when `dropOnChange` changes, and shown as old when `refreshOnChange` does. */
export interface CacheTriggers {
  dropOnChange: string;
  refreshOnChange: string;
}

export interface Collector<Options, Data> {
  /** Gives plain JSON data. Throws, with the reason, if there is none: `Absent` where the host has no such thing. */
  collect(host: Host, options: Options, context: CollectContext): Data | Promise<Data>;
  /** Which of `--watch`'s intervals applies; "parts" if `collect` sees to that itself. */
  refresh?: DataKind | "parts";
  /** A quick look before the cache is used. It throws `Absent` where there is nothing to refresh. */
  cacheTriggers?(host: Host, options: Options): CacheTriggers | null;
  /** What in the config shapes the data, besides the options. */
  dependsOn?(config: Config): unknown;
}

/** Whatever is read under the deadline and can be cached: a section's data, a check's, or a plugin's field. */
export interface Source<Options = object, Data = unknown> {
  name: string;
  /** Null where the data is the report's verdict. */
  loadCollect: (() => Promise<Collector<Options, Data>>) | null;
}

/** How data is judged. */
export interface Rules<Options, Data> {
  alerts(data: Data, options: Options, context: ViewContext): Finding[];
  /** The parts of the data that could not be checked. */
  unknowns?(data: Data): string[];
  /** The numbers that the monitoring formats carry. */
  figures?(data: Data): Figure[];
  /** Whether the verdict is complete on a host that has no such thing. */
  mayBeAbsent?(options: Options): boolean;
  /**
   * Whether an ordinary user's data could lack a fault in `subject` that root's sample found, whose alert is then
   * shown. Without this rule, that is so if a part of the data was refused.
   */
  mayOverlook?(data: Data, subject: string): boolean;
  /**
   * For an alert that sums up many troubles: its data without those that have an alert of their own. `named` has the
   * `id` and the `sameAs` of every other finding, even one that is snoozed or ignored.
   */
  withoutNamed?(data: Data, named: ReadonlySet<string>): Data;
  /** Adds what is worth reading only once there is an alert. It gets all of the verdict's alerts, and returns them. */
  addDetails?(alerts: Alert[], host: Host, context: CollectContext): Promise<Alert[]>;
}
