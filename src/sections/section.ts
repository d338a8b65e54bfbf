import type { Config, LayoutEntry, SectionSchema } from "../config/config.ts";
import type { DisplayOptions } from "../config/display-options.ts";
import type { Option } from "../config/option.ts";
import type { Node } from "../config/parse.ts";
import type { Problems } from "../config/problems.ts";
import type { DataKind } from "../host/frames.ts";
import type { Host } from "../host/host.ts";
import type { ShellOutput } from "../host/shell.ts";
import type { Block, Panel } from "../render/blocks.ts";
import { type Severity, severityRank } from "../render/levels.ts";
import type { Text } from "../render/text.ts";
import type { TemplateArguments } from "../template/scope.ts";
import type { SectionFields } from "./field-set.ts";

export interface ViewContext {
  display: DisplayOptions;
  /** When the report was made, in milliseconds since the epoch. */
  now: number;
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
  /** Collects and judges every section that the config watches, and `checks`. */
  verdict(checks: LayoutEntry[], options: { ignore: string[] }): Promise<Verdict>;
}

export interface Finding {
  severity: Exclude<Severity, "ok">;
  /** A plain sentence. */
  message: string;
  /** Findings with the same subject are one alert, however each is worded. */
  subject?: string;
}

export interface Alert extends Finding {
  section: string;
}

/** Something that could not be checked. */
export interface Gap {
  section: string;
  reason: string;
  /** The banner says so already, in the section's own place. */
  isShown: boolean;
}

export interface Verdict {
  severity: Severity;
  alerts: Alert[];
  gaps: Gap[];
}

/** Of data from the cache. */
export interface Age {
  collectedAt: number;
  isOld: boolean;
  /** Too old to vouch that all is well. */
  isOverdue: boolean;
  /** Why the last refresh failed. */
  failure: string | null;
}

export interface Collected<Data> {
  data: Data;
  age?: Age;
}

/** Cached data is dropped when `truth` changes, and shown as old when `freshness` does. */
export interface Stamps {
  truth: string;
  freshness: string;
}

interface ViewCode<Options, Data> {
  view?(data: Data, options: Options, context: ViewContext): Block[];
  /** In place of `view`, for a section that has several titles. */
  panels?(data: Data, options: Options, context: ViewContext): Panel[];
  /** An `optional` section is hidden if this is false. */
  hasNews?(data: Data, options: Options, context: ViewContext): boolean;
}

interface AlertCode<Options, Data> {
  alerts(data: Data, options: Options, context: ViewContext): Finding[];
  /** The parts of the data that could not be checked. */
  unknowns?(data: Data): string[];
}

/** A section's descriptor. Its code is loaded only when a config uses it. */
export interface Section<Options extends object = object, Data = unknown> extends SectionSchema {
  title: string | null;
  options: Option<Options>;
  /** Which of `--watch`'s intervals applies; "parts" if `collect` sees to that itself. */
  refresh?: DataKind | "parts";
  validate?(options: Options, node: Node, problems: Problems): void;
  /** Whether templates shape the section, other than through `format`. */
  hasTemplates?(options: Options): boolean;
  /** It mostly waits for a child or the bus, so it starts before the sections that work themselves. */
  startsFirst?: boolean;
  /** What in the config shapes its data, besides its own options. */
  dependsOn?(config: Config): unknown;
  /** The name that its alerts carry, if not its own. */
  reportsAs?: string;
  /** Whether the verdict is complete on a host that has no such thing. */
  mayBeAbsent?(options: Options): boolean;
  /** The JSON's `data`, where that is not the data itself. */
  toJson?(data: Data): unknown;
  /** `collect` throws, with the reason, if the section is unavailable. Its result is plain JSON data. */
  loadCollect(): Promise<{ collect(host: Host, options: Options, context: CollectContext): Promise<Data> }>;
  /** A quick look before the cache is used. It throws `Absent` where there is nothing to refresh. */
  loadSurvey?(): Promise<{ survey(host: Host, options: Options): Stamps | null }>;
  loadView(): Promise<ViewCode<Options, Data>>;
  loadAlerts?(): Promise<AlertCode<Options, Data>>;
  loadFields?(): Promise<{ fields: SectionFields<Options, Data> }>;
}

/** Checks that a section's parts agree on its options and data. */
export function defineSection<Options extends object, Data>(
  section: Section<Options, Data>,
): Section<Options, Data> {
  return section;
}

/** A finding, or none if all is well. */
export function finding(severity: Severity, message: () => string): Finding[] {
  return severity === "ok" ? [] : [{ severity, message: message() }];
}

export function alertsJson({ alerts }: Verdict): object[] {
  return alerts.map(({ section, severity, message }) => ({ section, severity, message }));
}

export function worstFirst(a: { severity: Severity }, b: { severity: Severity }): number {
  return severityRank(b.severity) - severityRank(a.severity);
}
