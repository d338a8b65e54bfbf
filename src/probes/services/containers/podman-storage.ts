// What the files of root's Podman tell without running it.

import { orNull } from "../../../host/errors.ts";
import type { Host } from "../../../host/host.ts";

const SETTINGS = ["/etc/containers/storage.conf", "/usr/share/containers/storage.conf"];
const USUAL = { graphroot: "/var/lib/containers/storage", runroot: "/run/containers/storage" };
const EMPTY_LIST = "null";
/** Entries come and go in these as containers start and end. */
const RUNTIME_DIRECTORIES = ["/run/crun", "/run/runc", "/run/libpod/exits"];

function directoryOf({ files }: Host, setting: keyof typeof USUAL): string {
  const file = SETTINGS.find((path) => files.exists(path));
  const pattern = new RegExp(`^\\s*${setting}\\s*=\\s*["'](/[^"']+)`, "m");
  return pattern.exec((file && files.read(file)) ?? "")?.[1] ?? USUAL[setting];
}

/** Such as `overlay-containers`. */
function containerDirectories(host: Host, setting: keyof typeof USUAL): string[] {
  const directory = directoryOf(host, setting);
  const names = host.mayHang(directory) ? [] : host.files.list(directory);
  return names.filter((name) => name.endsWith("-containers")).map((name) => `${directory}/${name}`);
}

/** The storage's lists that have containers. Where there is none, Podman is not run, since it would make its storage. */
export function containerLists(host: Host): string[] {
  return containerDirectories(host, "graphroot")
    .flatMap((directory) => [`${directory}/containers.json`, `${directory}/volatile-containers.json`])
    .filter((path) => (host.files.stat(path)?.size ?? 0) > EMPTY_LIST.length);
}

/** The driver with which Podman has run since the boot; null if it has not run. */
export function driverInUse(host: Host): string | null {
  return /([^/]+)-containers$/.exec(containerDirectories(host, "runroot")[0] ?? "")?.[1] ?? null;
}

/** Changes when a container is made, started, ended, renamed or removed. */
export function lastActivity(host: Host): string {
  return [...containerLists(host), ...RUNTIME_DIRECTORIES]
    .map((path) => host.files.stat(path)?.mtimeMs)
    .join();
}

export function storedContainers(host: Host): { id: string; name: string }[] {
  return (
    containerLists(host)
      .flatMap((path) => orNull(() => JSON.parse(host.files.read(path) ?? "")) ?? [])
      // Buildah keeps its working containers here too, without metadata.
      .flatMap((each) =>
        each?.metadata && each.names?.[0] ? { id: String(each.id), name: String(each.names[0]) } : [],
      )
  );
}
