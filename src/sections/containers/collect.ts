import { Absent, describeError } from "../../host/errors.ts";
import { realFiles } from "../../host/files.ts";
import { type Host, isSystemdRunning } from "../../host/host.ts";
import type { Containers } from "../../probes/containers/container.ts";
import { naturalOrder } from "../../util/lists.ts";
import { wildcardMatcher } from "../../util/wildcard.ts";
import type { ContainersOptions } from "./options.ts";

/** Connecting would start an engine that was stopped, with all of its containers. */
function isDockerAsleep(host: Host): boolean {
  const { files } = host;
  const listensOnDemand = isSystemdRunning(host) && files.exists("/lib/systemd/system/docker.socket");
  const isRunning =
    files.exists("/run/docker.pid") || files.hasEntry("/run/systemd/units/invocation:docker.service");
  return listensOnDemand && !isRunning;
}

function usualSockets(host: Host): string[] {
  const { DOCKER_HOST, CONTAINER_HOST, XDG_RUNTIME_DIR } = host.env;
  const named = [DOCKER_HOST, CONTAINER_HOST].flatMap(
    (address) => /^unix:\/\/(\/.+)/.exec(address ?? "")?.[1] ?? [],
  );
  if (named.length > 0) return named;
  const system = [
    ...(isDockerAsleep(host) ? [] : ["/run/docker.sock", "/var/run/docker.sock"]),
    "/run/podman/podman.sock",
  ];
  const rootless = XDG_RUNTIME_DIR ? ["docker.sock", "podman/podman.sock"] : [];
  return [
    ...system.map((path) => host.files.locate(path)),
    ...rootless.map((name) => `${XDG_RUNTIME_DIR}/${name}`),
  ];
}

export function findSockets(host: Host, { sockets: chosen }: ContainersOptions): string[] {
  if (chosen) host.requireTrustedConfig();
  const paths =
    chosen?.map((path) => host.besideConfig(path.replace(/^unix:\/\//, ""))) ?? usualSockets(host);
  const local = paths.filter((path) => !host.mounts.blockingMountOn(path));
  const found = new Set(local.flatMap((path) => realFiles.resolve(path) ?? (chosen ? path : [])));
  if (found.size > 0) return [...found];
  throw new Absent(isDockerAsleep(host) ? "Docker is stopped" : "there is no Docker or Podman socket");
}

export async function collect(host: Host, options: ContainersOptions): Promise<Containers> {
  const sockets = findSockets(host, options);
  const { listContainers } = await import("../../probes/containers/engine.ts");
  const answers = await Promise.allSettled(sockets.map((socket) => listContainers(host, socket)));
  const errors = answers.flatMap((answer) => (answer.status === "rejected" ? [answer.reason as Error] : []));
  const faults = errors.filter((error) => !(error instanceof Absent));
  if (errors.length === sockets.length) throw faults[0] ?? errors[0];

  const isExcluded = await wildcardMatcher(options.exclude);
  const lists = answers.flatMap((answer) => (answer.status === "fulfilled" ? answer.value : []));
  const all = lists.flatMap((list) => list.containers);
  const containers = [...new Map(all.map((container) => [container.id, container])).values()]
    .filter(({ name, project }) => !isExcluded(name) && !(project !== null && isExcluded(project)))
    .sort(
      (a, b) => naturalOrder(a.project ?? "\uffff", b.project ?? "\uffff") || naturalOrder(a.name, b.name),
    );
  return { containers, errors: [...faults.map(describeError), ...lists.flatMap((list) => list.errors)] };
}
