import { Absent, describeError } from "../../host/errors.ts";
import { realFiles } from "../../host/files.ts";
import { type Host, isSystemdRunning } from "../../host/host.ts";
import type { Containers } from "../../probes/services/containers/container.ts";
import type { ContainersData } from "../../probes/services/containers/named.ts";
import { missingFrom, selected } from "../../probes/services/containers/select.ts";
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

/** None on a host without an engine. */
export function findSockets(host: Host, { sockets: chosen }: ContainersOptions): string[] {
  if (chosen) host.requireTrustedConfig();
  const paths =
    chosen?.map((path) => host.besideConfig(path.replace(/^unix:\/\//, ""))) ?? usualSockets(host);
  const local = paths.filter((path) => !host.mounts.blockingMountOn(path));
  return [...new Set(local.flatMap((path) => realFiles.resolve(path) ?? (chosen ? path : [])))];
}

async function askEngines(
  host: Host,
  sockets: string[],
): Promise<{ lists: Containers[]; failures: Error[] }> {
  if (sockets.length === 0) {
    const reason = isDockerAsleep(host) ? "Docker is stopped" : "there is no Docker or Podman socket";
    return { lists: [], failures: [Object.assign(new Absent(reason), { isDown: true })] };
  }
  const { listContainers } = await import("../../probes/services/containers/engine.ts");
  const answers = await Promise.allSettled(sockets.map((socket) => listContainers(host, socket)));
  return {
    lists: answers.flatMap((answer) => (answer.status === "fulfilled" ? answer.value : [])),
    failures: answers.flatMap((answer) => (answer.status === "rejected" ? [answer.reason as Error] : [])),
  };
}

/** Nothing listens there. An engine that refuses us, or is slow, may still have the container. */
function isDown(failure: Error): boolean {
  return "isDown" in failure && failure.isDown === true;
}

/** Only root can see whether root's Podman has a socket. */
function mayHidePodman({ uid, files }: Host, { sockets }: ContainersOptions): boolean {
  return uid !== 0 && !sockets && files.exists("/run/podman") && !files.exists("/run/podman/podman.sock");
}

export async function collect(host: Host, options: ContainersOptions): Promise<ContainersData> {
  const { lists, failures } = await askEngines(host, findSockets(host, options));
  const faults = failures.filter((error) => !(error instanceof Absent));
  const listed = lists.flatMap((list) => list.containers);
  const all = [...new Map(listed.map((container) => [container.id, container])).values()];
  const unseen = missingFrom(host, all, options, failures[0] ? describeError(failures[0]) : null);
  const isSure = failures.every(isDown) && !(unseen.length > 0 && mayHidePodman(host, options));
  const missing = isSure ? unseen : [];
  if (lists.length === 0 && missing.length === 0) throw faults[0] ?? failures[0];

  const doubts = isSure ? [] : unseen.map(({ name }) => `${name} may be on an engine that cannot be asked`);
  const errors = faults.map(describeError).filter((error) => error !== missing[0]?.reason);
  return {
    containers: await selected(host, all, options),
    errors: [...errors, ...doubts, ...lists.flatMap((list) => list.errors)],
    ...(missing.length > 0 ? { missing } : {}),
  };
}
