import { orNull } from "../../../host/errors.ts";
import type { Host } from "../../../host/host.ts";

export type StoreOwner = "journal" | "docker" | "podman" | "containerd";

/** Where the journal and the container engines keep their data. An engine is not asked, since that could start it. */
export function storeDirectories({ files, mounts, accounts }: Host): [StoreOwner, string][] {
  const dockerRoot: unknown = orNull(
    () => JSON.parse(files.read("/etc/docker/daemon.json") ?? "")["data-root"],
  );
  const podmanRoot = /^\s*graphroot\s*=\s*"(.+)"/m.exec(
    files.read("/etc/containers/storage.conf") ?? "",
  )?.[1];
  const system: [StoreOwner, string][] = [
    ["journal", "/var/log/journal"],
    ["journal", "/run/log/journal"],
    ["docker", typeof dockerRoot === "string" ? dockerRoot : "/var/lib/docker"],
    ["docker", "/var/snap/docker/common/var-lib-docker"],
    ["podman", podmanRoot ?? "/var/lib/containers/storage"],
    ["containerd", "/var/lib/containerd"],
  ];
  // A store that has been moved often leaves a link behind.
  const real = (path: string) =>
    (mounts.blockingMountOn(files.locate(path)) ? null : files.resolve(path)) ?? path;
  return [
    ...system.map(([keeper, path]): [StoreOwner, string] => [keeper, files.locate(real(path))]),
    ...[...new Set(accounts.map(({ home }) => home))].flatMap((home): [StoreOwner, string][] => [
      ["docker", `${home}/.local/share/docker`],
      ["podman", `${home}/.local/share/containers`],
    ]),
  ];
}
