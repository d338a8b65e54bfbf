import type { Host } from "../host/host.ts";
import type { CollectContext, Collected } from "../model/source.ts";
import type { Section } from "./section.ts";
import { sharedOptionsOf } from "./section-options.ts";

/** Options that change how a section's data is shown or kept, and not the data. */
const NOT_COLLECTED_BY = { title: null, format: null, max_rows: null, optional: null, cache_seconds: null };

/** Layout entries, alerts and template fields that ask with the same options share one collection. */
export function gatherWithAge<Options extends object, Data>(
  host: Host,
  section: Section<Options, Data>,
  options: NoInfer<Options>,
  context: CollectContext,
): Promise<Collected<Data>> {
  const subject = `${section.name} ${JSON.stringify({ ...options, ...NOT_COLLECTED_BY })}`;
  const { cache_seconds, optional } = sharedOptionsOf(options);
  const collect = async (): Promise<Collected<Data>> =>
    cache_seconds > 0
      ? (await import("./cache/read.ts")).collectThroughCache(host, section, options, context, subject)
      : { data: await (await section.loadCollect()).collect(host, options, context) };
  const key = `${subject} ${cache_seconds} ${optional}`;
  const { refresh = "other" } = section;
  return host.once(key, () => (refresh === "parts" ? collect() : host.frames.recent(refresh, key, collect)));
}

export async function gather<Options extends object, Data>(
  host: Host,
  section: Section<Options, Data>,
  options: NoInfer<Options>,
  context: CollectContext,
): Promise<Data> {
  return (await gatherWithAge(host, section, options, context)).data;
}
