import type { Host } from "../host/host.ts";
import type { CollectContext, Section } from "./section.ts";

/** A section's data. Layout entries and template fields that ask with the same options share one collection. */
export function gather<Options extends object, Data>(
  host: Host,
  section: Section<Options, Data>,
  options: NoInfer<Options>,
  context: CollectContext,
): Promise<Data> {
  const key = `${section.name} ${JSON.stringify({ ...options, title: null, format: null })}`;
  const collect = async () => (await section.loadCollect()).collect(host, options, context);
  const { refresh = "other" } = section;
  return host.once(key, () => (refresh === "parts" ? collect() : host.history.recent(refresh, key, collect)));
}
