import type { Config } from "../../config/config.ts";
import { type Host, requireLinux } from "../../host/host.ts";
import type { CollectContext } from "../../model/source.ts";
import { findReader } from "../../probes/changes/reader.ts";
import { readTimeline, type Timeline } from "../../probes/changes/timeline.ts";
import type { ChangesOptions } from "./options.ts";

/** Enough for an upgrade of about 3000 packages. */
const MOST = { bytes: 2 * 1024 ** 2, rows: 1000 };

/** Whoever hid the addresses in one section does not want them in another. */
export function hidesAddresses({ sections, layout }: Config): boolean {
  const all = [...Object.values(sections), ...layout.map(({ options }) => options)];
  return all.some((options) => "hide_addresses" in options && options.hide_addresses === true);
}

export async function collect(host: Host, _: ChangesOptions, { config }: CollectContext): Promise<Timeline> {
  requireLinux(host);
  const reader = config.waitsFor === "sample" ? null : await findReader(host);
  return readTimeline(host, {
    reader,
    since: null,
    hidesAddresses: hidesAddresses(config),
    display: config.display,
    most: MOST,
  });
}
