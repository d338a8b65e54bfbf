import type { Config, LayoutEntry } from "../config/config.ts";
import type { DisplayOptions } from "../config/display-options.ts";
import type { ShellOutput } from "../host/shell.ts";
import type { Text } from "../render/text.ts";
import type { TemplateArguments } from "../template/scope.ts";
import type { Verdict } from "./finding.ts";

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
