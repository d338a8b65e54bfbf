import { realFiles } from "../../../host/files.ts";
import { type Host, isSystemdRunning } from "../../../host/host.ts";
import { containerLists } from "./podman-storage.ts";

const PODMAN_SOCKET = "/run/podman/podman.sock";

/** Connecting would start an engine that was stopped, with all of its containers. */
export function isDockerAsleep(host: Host): boolean {
  const { files } = host;
  const listensOnDemand = isSystemdRunning(host) && files.exists("/lib/systemd/system/docker.socket");
  const isRunning =
    files.exists("/run/docker.pid") || files.hasEntry("/run/systemd/units/invocation:docker.service");
  return listensOnDemand && !isRunning;
}

function socketsInEnvironment({ env }: Host): string[] {
  return [env.DOCKER_HOST, env.CONTAINER_HOST].flatMap(
    (address) => /^unix:\/\/(\/.+)/.exec(address ?? "")?.[1] ?? [],
  );
}

function usualSockets(host: Host): string[] {
  const { XDG_RUNTIME_DIR } = host.env;
  const named = socketsInEnvironment(host);
  if (named.length > 0) return named;
  const system = [
    ...(isDockerAsleep(host) ? [] : ["/run/docker.sock", "/var/run/docker.sock"]),
    PODMAN_SOCKET,
  ];
  const rootless = XDG_RUNTIME_DIR ? ["docker.sock", "podman/podman.sock"] : [];
  return [
    ...system.map((path) => host.files.locate(path)),
    ...rootless.map((name) => `${XDG_RUNTIME_DIR}/${name}`),
  ];
}

/** None on a host without an engine. `chosen` are the config's, which replace the usual ones. */
export function engineSockets(host: Host, chosen: string[] | null = null): string[] {
  if (chosen) host.requireTrustedConfig();
  const paths =
    chosen?.map((path) => host.besideConfig(path.replace(/^unix:\/\//, ""))) ?? usualSockets(host);
  const local = paths.filter((path) => !host.mounts.blockingMountOn(path));
  return [...new Set(local.flatMap((path) => realFiles.resolve(path) ?? (chosen ? path : [])))];
}

/** Whether Podman's command has to stand in for its socket. For any user but root it would leave a process behind. */
export function needsPodmanCommand(host: Host, chosen: string[] | null = null): boolean {
  if (host.uid !== 0 || chosen || socketsInEnvironment(host).length > 0) return false;
  if (!host.files.exists("/etc/containers") || host.files.exists(PODMAN_SOCKET)) return false;
  return containerLists(host).length > 0 && host.findProgram("podman") !== null;
}
