import { Absent } from "../../host/errors.ts";
import type { Host } from "../../host/host.ts";
import { type Finding, finding } from "../../model/finding.ts";
import { aptHolds, dnfLocks, heldSecurityUpdates, VERSION_LOCKS } from "../../probes/upkeep/packages/held.ts";
import {
  type FoundManager,
  findLocalManager,
  lastChange,
  listsChangedAt,
} from "../../probes/upkeep/packages/managers.ts";
import { someOf } from "../../render/prose.ts";
import { counted } from "../../render/units.ts";
import type { Previous } from "../check.ts";

interface Held {
  manager: string;
  /** The answer stands while this does. */
  stamp: string;
  packages: string[];
}

const MOST_NAMED = 5;

function stampOf(host: Host, manager: FoundManager): string {
  const locks = VERSION_LOCKS.map((path) => lastChange(host, [path]));
  return [lastChange(host, manager.database), listsChangedAt(host, manager), ...locks].join();
}

export const section = "updates";

export async function collect(host: Host, previous: Previous<Held>): Promise<Held> {
  const manager = findLocalManager(host);
  if (manager.name !== "apt" && manager.name !== "dnf") throw new Absent("there is neither apt nor dnf");
  const stamp = stampOf(host, manager);
  if (previous?.data.stamp === stamp) return previous.data;
  return { manager: manager.name, stamp, packages: await heldSecurityUpdates(host, manager) };
}

export function confirm(host: Host, held: Held): Held {
  if (stampOf(host, findLocalManager(host)) === held.stamp) return held;
  if (held.manager === "dnf") return dnfLocks(host).length > 0 ? held : { ...held, packages: [] };
  const holds = new Set(aptHolds(host).map(({ name }) => name));
  return { ...held, packages: held.packages.filter((name) => holds.has(name.replace(/:.*/, ""))) };
}

export function alerts({ manager, packages }: Held): Finding[] {
  const count = packages.length;
  return finding("held:security", count > 0 ? "warning" : "ok", () => ({
    message: `${counted(count, "security update")} ${count === 1 ? "is" : "are"} held back`,
    detail: someOf(packages, MOST_NAMED),
    next: manager === "apt" ? "apt-mark showhold" : "dnf versionlock list",
  }));
}
