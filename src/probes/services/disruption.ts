import type { Bus } from "../../host/bus.ts";
import type { Host } from "../../host/host.ts";
import { isDpkgRunning } from "../upkeep/packages/dpkg.ts";
import { managerProperty, unlessRefused } from "./systemd.ts";

/** dpkg may wait for days for an answer, and must not hide a service that is down all that time. */
const LONGEST_UPGRADE_MS = 60 * 60_000;

export function hasOutlastedUpgrade(host: Host, since: number | null): boolean {
  return since !== null && host.now() - since > LONGEST_UPGRADE_MS;
}

/** Packages such as MariaDB stop their service before dpkg unpacks them, and start it when all are set up. */
export function isStoppedForUpgrade(host: Host, since: number | null): boolean {
  return !hasOutlastedUpgrade(host, since) && isDpkgRunning(host.files);
}

/**
 * Whether units may be down for now. At a boot each has a job instead, and rpm restarts a service in one step,
 * where dpkg may stop it for the length of an upgrade.
 */
export async function isDisrupted(host: Host, bus: Bus): Promise<boolean> {
  return (
    (await unlessRefused(managerProperty(bus, "SystemState"))) === "stopping" || isDpkgRunning(host.files)
  );
}
