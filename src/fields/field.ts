import type { Config } from "../config/config.ts";
import type { DisplayOptions } from "../config/display-options.ts";
import type { Option } from "../config/option.ts";
import type { Host } from "../host/host.ts";
import type { Source } from "../model/source.ts";
import type { Style } from "../render/style.ts";
import { generalInfo } from "../sections/index.ts";
import { type Answer, type FieldTable, toValue } from "../template/field-table.ts";
import type { Value } from "../template/value.ts";

/** What a field is asked with. */
export interface Query {
  host: Host;
  config: Config;
  display: DisplayOptions;
  /** The member after `@` or in parentheses. */
  selector: string | null;
  /** Set where the selector is a reducer's name and was not quoted. */
  reducer: Reducer | null;
  /** A section's data under the config's options, or under `changes` to them. */
  dataOf<Options extends object, Data>(
    source: Source<Options, Data> & { options?: Option<Options> },
    changes?: Partial<Options>,
  ): Promise<Data>;
  logoStyles(): Promise<Style[]>;
}

export const REDUCERS = ["sum", "min", "max", "mean"] as const;
export type Reducer = (typeof REDUCERS)[number];

export interface Field {
  name: string;
  help: string;
  /** What a selector names, such as `MOUNT`; absent if the field takes none. */
  selects?: string;
  /** Throws, with the reason, if the value cannot be found out. */
  read(query: Query): Value | Promise<Value>;
}

export type Table<Source> = FieldTable<Source, Query, Answer | Promise<Answer>>;

/** Fields that all come from one source, which is read only when one of them is. */
export function fieldsFrom<Source>(
  source: (query: Query) => Source | Promise<Source>,
  table: Table<Source>,
  selects?: string,
): Field[] {
  return Object.entries(table).map(([name, [help, read]]) => ({
    name,
    help,
    selects,
    read: async (query) => toValue(await read(await source(query), query)),
  }));
}

export const hostOf = ({ host }: Query) => host;
export const generalInfoOf = (query: Query) => query.dataOf(generalInfo);

export function words(...parts: (string | null | undefined)[]): string | null {
  return parts.filter(Boolean).join(" ") || null;
}

/** The version that a program gives for `--version`; null if it is absent or does not say. */
export async function versionOf(host: Host, program: string): Promise<string | null> {
  const output = await host.once(`version of ${program}`, () =>
    host.output(program, ["--version"]).catch(() => ""),
  );
  return /\d+(?:\.\d+)*/.exec(output.replace(/^\S*/, ""))?.[0] ?? null;
}

export function reduce(values: number[], reducer: Reducer): number | null {
  if (values.length === 0) return null;
  const sum = values.reduce((total, value) => total + value, 0);
  return { sum, mean: sum / values.length, min: Math.min(...values), max: Math.max(...values) }[reducer];
}
