// How many things a pending reboot would lose. Root's sample counts them, and a login only reads the count.

import type { Config } from "../../config/config.ts";
import { waitAtMost } from "../../host/deadline.ts";
import type { Host } from "../../host/host.ts";
import { NEXT_SAMPLE_MS } from "../../host/sample-times.ts";
import type { StateFormat } from "../../host/state-file.ts";
import { isPublisher, publishState, readPublishedState } from "../../host/state-public.ts";
import { bootId } from "../../probes/machine/system.ts";

const LIMIT_MS = 20_000;

const STORED: StateFormat<{ boot: string; time: number; count: number }> = {
  name: "reboot-losses.json",
  version: 1,
  decode: ({ boot, time, count }) => ({ boot: String(boot), time: Number(time), count: Number(count) }),
  encode: (state) => state,
};

async function renew(host: Host, config: Config): Promise<void> {
  const [{ foresee }, { LOSSES }] = await Promise.all([
    import("../foresee.ts"),
    import("../reboot-parts.ts"),
  ]);
  const { alerts } = await foresee(host, config, LOSSES, { mayRunTests: false });
  await publishState(host, STORED, { boot: bootId(host), time: host.now(), count: alerts.length });
}

/** Null if no recent sample of this boot has counted. A count that fails or is late must not cost the alert. */
export async function countLosses(host: Host, config: Config): Promise<number | null> {
  if (config.waitsFor === "sample" && isPublisher(host))
    await waitAtMost(Math.min(LIMIT_MS, host.deadline.remainingMs() / 2), renew(host, config));
  const stored = readPublishedState(host, STORED);
  const isRecent = stored?.boot === bootId(host) && Math.abs(host.now() - stored.time) < 2 * NEXT_SAMPLE_MS;
  return isRecent ? stored.count : null;
}
