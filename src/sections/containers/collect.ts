import { Absent, describeError } from "../../host/errors.ts";
import type { Host } from "../../host/host.ts";
import type { CacheTriggers, CollectContext, Source } from "../../model/source.ts";
import type { Containers } from "../../probes/services/containers/container.ts";
import type { ContainersData } from "../../probes/services/containers/named.ts";
import { lastActivity } from "../../probes/services/containers/podman-storage.ts";
import { missingFrom, selected } from "../../probes/services/containers/select.ts";
import {
  engineSockets,
  isDockerAsleep,
  needsPodmanCommand,
} from "../../probes/services/containers/sockets.ts";
import type { ContainersOptions } from "./options.ts";

/** A worker finds a source by its name, so Podman's cached list is this section with an option of its own. */
const PODMAN_LIST: Source<object, Containers> = {
  name: "containers",
  loadCollect: async () => ({ collect: askPodman, cacheTriggers }),
};

async function askPodman(host: Host): Promise<Containers> {
  return (await import("../../probes/services/containers/podman-cache.ts")).askPodman(host);
}

export function cacheTriggers(host: Host, options: object): CacheTriggers | null {
  return "podman_only" in options ? { dropOnChange: "", refreshOnChange: lastActivity(host) } : null;
}

async function askSocket(host: Host, socket: string): Promise<Containers> {
  const [{ listContainers }, { socketEngine }] = await Promise.all([
    import("../../probes/services/containers/engine.ts"),
    import("../../probes/services/containers/socket-engine.ts"),
  ]);
  return listContainers(host, socketEngine(host, socket));
}

async function askEngines(
  host: Host,
  options: ContainersOptions,
  context: CollectContext,
): Promise<{ lists: Containers[]; failures: Error[] }> {
  const asked = engineSockets(host, options.sockets).map((socket) => askSocket(host, socket));
  const answers = await Promise.allSettled([
    ...asked,
    needsPodmanCommand(host, options.sockets)
      ? import("../../probes/services/containers/podman-cache.ts").then(({ cachedContainers }) =>
          cachedContainers(PODMAN_LIST, options.optional, context),
        )
      : null,
  ]);
  const lists = answers.flatMap((answer) => (answer.status === "fulfilled" ? (answer.value ?? []) : []));
  const failures = answers.flatMap((answer) =>
    answer.status === "rejected" ? [answer.reason as Error] : [],
  );
  if (lists.length + failures.length > 0) return { lists, failures };
  const reason = isDockerAsleep(host) ? "Docker is stopped" : "there is no Docker or Podman socket";
  return { lists, failures: [Object.assign(new Absent(reason), { isDown: true })] };
}

/** Nothing listens there. An engine that refuses us, or is slow, may still have the container. */
function isDown(failure: Error): boolean {
  return "isDown" in failure && failure.isDown === true;
}

/** Only root can see whether root's Podman has a socket. */
function mayHidePodman({ uid, files }: Host, { sockets }: ContainersOptions): boolean {
  return uid !== 0 && !sockets && files.exists("/run/podman") && !files.exists("/run/podman/podman.sock");
}

export async function collect(
  host: Host,
  options: ContainersOptions,
  context: CollectContext,
): Promise<ContainersData> {
  if ("podman_only" in options) return askPodman(host);
  const { lists, failures } = await askEngines(host, options, context);
  const faults = failures.filter((error) => !(error instanceof Absent));
  const listed = lists.flatMap((list) => list.containers);
  const all = [...new Map(listed.map((container) => [container.id, container])).values()];
  const unseen = missingFrom(host, all, options, failures[0] ? describeError(failures[0]) : null);
  const isSure = failures.every(isDown) && !(unseen.length > 0 && mayHidePodman(host, options));
  const missing = isSure ? unseen : [];
  if (lists.length === 0 && missing.length === 0) throw faults[0] ?? failures[0];

  const doubts = isSure ? [] : unseen.map(({ name }) => `${name} may be on an engine that cannot be asked`);
  const errors = faults.map(describeError).filter((error) => error !== missing[0]?.reason);
  const podman_listed_at = lists.find((list) => list.podman_listed_at)?.podman_listed_at;
  return {
    containers: await selected(host, all, options),
    errors: [...errors, ...doubts, ...lists.flatMap((list) => list.errors)],
    ...(podman_listed_at ? { podman_listed_at } : {}),
    ...(missing.length > 0 ? { missing } : {}),
  };
}
