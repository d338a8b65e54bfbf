import type { SectionSchema } from "../config/config.ts";
import { integer, type Option } from "../config/option.ts";
import type { Host } from "../host/host.ts";
import type { Block } from "../render/blocks.ts";
import type { Display } from "../render/display.ts";
import { type Severity, severityRank } from "../render/levels.ts";

export interface ViewContext {
  display: Display;
  /** When the report was made, in milliseconds since the epoch. */
  now: number;
}

export interface Finding {
  severity: Exclude<Severity, "ok">;
  /** A plain sentence. */
  message: string;
}

/** A section's descriptor. Its code is loaded only when a config uses it. */
export interface Section<Options extends object = object, Data = unknown> extends SectionSchema {
  title: string | null;
  options: Option<Options>;
  /** `collect` throws, with the reason, if the section is unavailable. Its result is plain JSON data. */
  loadCollect(): Promise<{ collect(host: Host, options: Options): Promise<Data> }>;
  loadView(): Promise<{ view(data: Data, options: Options, context: ViewContext): Block[] }>;
  loadAlerts?(): Promise<{ alerts(data: Data, options: Options, context: ViewContext): Finding[] }>;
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

export function maxRows(fallback: number): Option<number> {
  return integer("With more rows than this, the worst are shown and the rest are counted.", fallback, 1);
}

export function worstFirst(a: { severity: Severity }, b: { severity: Severity }): number {
  return severityRank(b.severity) - severityRank(a.severity);
}
