// Root's Podman, asked through its command, since its socket is off unless someone enables it.

import { orNull } from "../../../host/errors.ts";
import { type Host, runFailure } from "../../../host/host.ts";
import { type Engine, entriesOf, type Inspected } from "./engine.ts";
import { driverInUse, storedContainers } from "./podman-storage.ts";

export const PODMAN_LIST = ["ps", "--all", "--format=json"];
const NO_SUCH_CONTAINER = /no such (?:container|object)/i;

/**
 * Podman's first run in a boot tries what it can mount and keeps the answer, which under the sample's hardening would
 * be wrong for every later run. Until then no container runs, and the storage has their names.
 */
function idlePodman(host: Host): Engine {
  const listed = storedContainers(host).map(({ id, name }) => ({
    Id: id,
    Names: [name],
    State: "exited",
    Status: "Not started since the boot",
  }));
  return {
    label: "Podman",
    list: async () => ({ listed, isPodman: true }),
    inspect: async (ids) => ids.map(() => ({})),
    log: () => Promise.reject(new Error("Podman has not run since the boot")),
  };
}

export function podmanCommand(host: Host): Engine {
  const driver = driverInUse(host);
  if (driver === null) return idlePodman(host);
  // Even a listing would mount the storage on itself, and the sample may not mount.
  const flags = driver === "overlay" ? ["--storage-opt=overlay.skip_mount_home=true"] : [];
  return {
    label: "Podman",
    async list() {
      const output = await host.output("podman", [...flags, ...PODMAN_LIST]);
      return {
        listed: entriesOf(
          orNull(() => JSON.parse(output)),
          "podman",
        ),
        isPodman: true,
      };
    },
    async inspect(ids) {
      const result = await host.run("podman", [...flags, "container", "inspect", "--", ...ids]);
      // It prints the others if one has just been removed.
      if (result.exitCode !== 0 && !NO_SUCH_CONTAINER.test(result.stderr)) throw runFailure("podman", result);
      const found = entriesOf<Inspected>(
        orNull(() => JSON.parse(result.stdout)),
        "podman",
      );
      return ids.map((id) => found.find(({ Id }) => Id === id) ?? null);
    },
    async log(id, count) {
      const result = await host.run("podman", [
        ...flags,
        "logs",
        "--timestamps",
        `--tail=${count}`,
        "--",
        id,
      ]);
      if (result.exitCode !== 0) throw runFailure("podman", result);
      // The container's two streams come apart, and the times put them back in order.
      return `${result.stdout}\n${result.stderr}`.split("\n").sort().join("\n");
    },
  };
}
