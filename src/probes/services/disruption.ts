import type { Bus } from "../../host/bus.ts";
import type { Host } from "../../host/host.ts";
import { isDpkgRunning } from "../upkeep/packages/dpkg.ts";
import { managerProperty, unlessRefused } from "./systemd.ts";

/**
 * Whether units may be down for now. At a boot each has a job instead, and rpm restarts a service in one step,
 * where dpkg may stop it for the length of an upgrade.
 */
export async function isDisrupted(host: Host, bus: Bus): Promise<boolean> {
  return (
    (await unlessRefused(managerProperty(bus, "SystemState"))) === "stopping" || isDpkgRunning(host.files)
  );
}
