import type { Host } from "../../host/host.ts";
import type { Finding } from "../../model/finding.ts";
import type { ViewContext } from "../../model/source.ts";
import { APT_LISTS, hasSecuritySuite } from "../../probes/upkeep/packages/apt.ts";
import { dpkgInterruptedAt } from "../../probes/upkeep/packages/dpkg.ts";
import {
  type FoundManager,
  findLocalManager,
  lastChange,
  listsChangedAt,
} from "../../probes/upkeep/packages/managers.ts";
import { DAY_MS, formatAge } from "../../render/time.ts";

interface Updating {
  interruptedAt: number | null;
  /** Null unless the lists are old. */
  oldListsAt: number | null;
  advice: string;
}

const OLD_LISTS_MS = 30 * DAY_MS;

export function oldListsAt(host: Host, manager: FoundManager): number | null {
  const isOld = (time: number) => host.now() - time > OLD_LISTS_MS;
  const changedAt = listsChangedAt(host, manager);
  // An image that comes without lists has none to renew.
  if (!isOld(changedAt) || manager.lists(host.files).length === 0) return null;
  if (manager.name !== "apt" || hasSecuritySuite(host.files)) return changedAt;
  // Other suites can stay the same for months, and then only the directory for downloads shows that apt asked.
  const askedAt = Math.max(changedAt, lastChange(host, [`${APT_LISTS}/partial`]));
  return isOld(askedAt) ? askedAt : null;
}

export const section = "updates";

export function collect(host: Host): Updating {
  const manager = findLocalManager(host);
  return {
    interruptedAt: manager.name === "apt" ? dpkgInterruptedAt(host.files) : null,
    oldListsAt: oldListsAt(host, manager),
    advice: manager.advice,
  };
}

export function alerts(
  { interruptedAt, oldListsAt, advice }: Updating,
  _: unknown,
  { now }: ViewContext,
): Finding[] {
  const findings: Finding[] = [];
  if (interruptedAt !== null)
    findings.push({
      id: "packages:interrupted",
      severity: "warning",
      message: "dpkg was interrupted, so nothing can be updated",
      detail: formatAge(interruptedAt, now),
      next: "dpkg --configure -a",
      since: interruptedAt,
    });
  if (oldListsAt !== null)
    findings.push({
      id: "packages:lists",
      severity: "warning",
      message: `the package lists were last renewed ${formatAge(oldListsAt, now)}`,
      detail: "updates since then are not counted",
      next: advice,
      since: oldListsAt + OLD_LISTS_MS,
    });
  return findings;
}
