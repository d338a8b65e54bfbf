import { flag, type Option } from "../config/option.ts";
import type { Host } from "../host/host.ts";
import type { CollectContext, Collector, Rules, Source } from "../model/source.ts";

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

/** What a sampled check collected the time before, in this boot. */
export type Previous<Data> = { time: number; data: Data } | null;

/** What the file of a sampled check exports. A login loads it only while it has an alert. */
export interface SampledCheckCode<Data = unknown> extends Rules<CheckOptions, Data> {
  section: string;
  /** Gives plain JSON data of a bounded size. It throws as any collector does. */
  collect(host: Host, previous: Previous<Data>, context: CollectContext): Data | Promise<Data>;
  /** Leaves out what has been mended since. It runs at a login, so it must be quick and cannot block. */
  confirm?(host: Host, data: Data): Data | Promise<Data>;
}

interface Listed {
  /** Its key under "alerts". False or null turns the check off. */
  option: Option<unknown>;
  /** What it reads, in Markdown, for the manual's table. */
  reads: string;
}

export interface LoginCheck extends Listed {
  isSampled: false;
  load(): Promise<CheckCode>;
  /** It mostly waits for the bus, so it asks before the sections that work themselves. */
  startsFirst?: boolean;
  /** Further sources that it reads through the cache, so that a worker can find them by name. */
  sources?: Source[];
}

export interface SampledCheck extends Listed {
  isSampled: true;
  load(): Promise<SampledCheckCode>;
}

export type Check = LoginCheck | SampledCheck;

/** A check that every login loads. Text in place of an option describes a switch that is on by default. */
export function check<Data>(
  option: string | Option<unknown>,
  reads: string,
  load: () => Promise<CheckCode<Data>>,
  more: Pick<LoginCheck, "startsFirst" | "sources"> = {},
): Check {
  const setting = typeof option === "string" ? flag(option, true) : option;
  return { isSampled: false, option: setting, reads, load, ...more };
}

/** A check that the sample makes. All of these share one cache file, so one more costs a healthy login nothing. */
export function sampledCheck<Data>(
  description: string,
  reads: string,
  load: () => Promise<SampledCheckCode<Data>>,
): Check {
  return { isSampled: true, option: flag(description, true), reads, load };
}
