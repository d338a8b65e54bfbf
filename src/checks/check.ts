import { flag, type Option } from "../config/option.ts";
import type { Host } from "../host/host.ts";
import type { Collector, Rules, Source } from "../model/source.ts";

export interface CheckOptions<Setting = unknown> {
  /** The value of the check's key under "alerts". */
  setting: Setting;
}

/** What a check's file exports. */
export interface CheckCode<Data = unknown> extends Collector<CheckOptions, Data>, Rules<CheckOptions, Data> {
  /** The `section` that its alerts carry. */
  section: string;
  /** Makes it a slow check: it runs in the background, and its result is kept for this long. */
  cacheSeconds?: number;
  /** What a cheap source shows of the fault, for when a slow check has no result. Null if it shows nothing. */
  fallback?(host: Host): Data | null;
}

export interface Check {
  /** Its key under "alerts". False or null turns the check off. */
  option: Option<unknown>;
  /** What it reads, in Markdown, for the manual's table. */
  reads: string;
  load(): Promise<CheckCode>;
  /** It mostly waits for the bus, so it asks before the sections that work themselves. */
  startsFirst?: boolean;
  /** Further sources that it reads through the cache, so that a worker can find them by name. */
  sources?: Source[];
}

/** A check that is on by default. Text in place of an option describes a plain switch. */
export function check<Data>(
  option: string | Option<unknown>,
  reads: string,
  load: () => Promise<CheckCode<Data>>,
  more: Pick<Check, "startsFirst" | "sources"> = {},
): Check {
  return { option: typeof option === "string" ? flag(option, true) : option, reads, load, ...more };
}
