import type { Config, SectionSchema } from "../config/config.ts";
import type { Option } from "../config/option.ts";
import type { Node } from "../config/parse.ts";
import type { Problems } from "../config/problems.ts";
import type { DataKind } from "../host/frames.ts";
import type { Host } from "../host/host.ts";
import type { Finding, Verdict } from "../model/finding.ts";
import type { CollectContext, Stamps, ViewContext } from "../model/source.ts";
import type { Block, Panel } from "../render/blocks.ts";
import type { SectionFields } from "./field-set.ts";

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

export function alertsJson({ alerts }: Verdict): object[] {
  return alerts.map(({ section, severity, message }) => ({ section, severity, message }));
}
