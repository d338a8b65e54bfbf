import { NeedsRoot } from "../../host/errors.ts";
import type { Host } from "../../host/host.ts";
import type { Finding } from "../../model/finding.ts";
import {
  type DescriptorUse,
  descriptorTargets,
  descriptorUse,
  descriptorUses,
} from "../../probes/services/descriptors.ts";
import { isOfLogin } from "../../probes/services/process-origin.ts";
import { runningServices } from "../../probes/services/running-services.ts";
import { shortName } from "../../probes/services/systemd.ts";
import { requireSystemd } from "../../probes/services/unit-relations.ts";
import type { Previous } from "../check.ts";
import { lasting, type Sighting, sightings } from "./lasting.ts";
import { controlCommand } from "./start-command.ts";

type Shortage = DescriptorUse & Sighting;

const NEARLY_ALL = 0.95;

export const section = "services";

const isNearLimit = ({ open, limit }: DescriptorUse) => open >= limit * NEARLY_ALL;

/** A database keeps many different files open, and closes one before it would reach the limit. A leak does not. */
function isCache(host: Host, { pid, open, limit }: DescriptorUse): boolean {
  if (open >= limit - 1) return false;
  const targets = descriptorTargets(host, pid);
  const files = new Set(
    targets.filter((target) => /^\/(?!dev\/|proc\/)/.test(target) && !target.endsWith(" (deleted)")),
  );
  return files.size > targets.length / 2;
}

export function collect(host: Host, previous: Previous<Shortage[]>): Shortage[] {
  requireSystemd(host);
  if (host.uid !== 0) throw new NeedsRoot();
  const found = [...runningServices(host).keys()].flatMap((unit) => {
    const use = descriptorUses(host, unit).find(
      (each) => isNearLimit(each) && !isOfLogin(host.files, each.pid) && !isCache(host, each),
    );
    return use ? { unit, ...use } : [];
  });
  return sightings(found, previous?.data);
}

export function confirm(host: Host, shortages: Shortage[]): Shortage[] {
  return shortages.filter(({ pid }) => {
    const use = descriptorUse(host, pid);
    return use !== null && isNearLimit(use);
  });
}

export function alerts(shortages: Shortage[]): Finding[] {
  return lasting(shortages).map(({ unit, open, limit }) => ({
    id: `descriptors:${unit}`,
    // A server that has none left cannot accept a connection either.
    sameAs: `frozen:${unit}`,
    severity: "warning",
    message: `${shortName(unit)} is ${open < limit ? "nearly " : ""}out of file descriptors`,
    detail: `${open} of ${limit} are open`,
    next: controlCommand("restart", unit),
  }));
}
