// Podman's command is too slow for a login, so its answer is cached apart from what the sockets tell.

import { describeError, Pending } from "../../../host/errors.ts";
import type { Host } from "../../../host/host.ts";
import { SAMPLE_INTERVAL_MS } from "../../../host/sample-times.ts";
import type { CollectContext, Source } from "../../../model/source.ts";
import { isoTime } from "../../../render/time.ts";
import type { Containers } from "./container.ts";

/** A status such as "Up 5 seconds" is right for about this long. */
const RECENT_MS = 60_000;

export async function askPodman(host: Host): Promise<Containers> {
  const [{ listContainers }, { podmanCommand }] = await Promise.all([
    import("./engine.ts"),
    import("./podman-command.ts"),
  ]);
  return listContainers(host, podmanCommand(host));
}

export async function cachedContainers(
  source: Source<object, Containers>,
  optional: boolean,
  context: CollectContext,
): Promise<Containers> {
  const options = { podman_only: true, optional, cache_seconds: SAMPLE_INTERVAL_MS / 1000 };
  const { data, age } = await context.read(source, options).catch((error: unknown) => {
    throw error instanceof Pending ? new Pending(`Podman: ${describeError(error)}`) : error;
  });
  if (!age) return data;
  const doubt = age.failure ?? (age.isOverdue ? "its list is out of date" : null);
  const isRecent = !age.isOld && context.now - age.collectedAt < RECENT_MS;
  return {
    containers: data.containers,
    errors: [...data.errors, ...(doubt ? [`Podman: ${doubt}`] : [])],
    ...(isRecent ? {} : { podman_listed_at: isoTime(age.collectedAt) }),
  };
}
