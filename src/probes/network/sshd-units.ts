// Whether systemd would start sshd at the next boot. Its units tell, since its processes have had several names.

import type { Bus } from "../../host/bus.ts";
import { Absent } from "../../host/errors.ts";
import type { Host } from "../../host/host.ts";
import { startsAtBoot } from "../services/boot-graph.ts";
import { bootLinks } from "../services/boot-units.ts";
import { type UnitState, unitProperties, withManager } from "../services/systemd.ts";
import { requireSystemd, statesOf } from "../services/unit-relations.ts";

const SSH_UNITS = ["ssh.service", "sshd.service", "ssh.socket", "sshd.socket"];
/** Debian's units do nothing while this exists. */
export const OFF_SWITCH = "/etc/ssh/sshd_not_to_be_run";

export interface SshdUnits {
  /** The one to enable: the socket if that is in use, or else the service. */
  unit: string;
  isRunning: boolean;
  obstacle: "disabled" | "masked" | "switched off" | null;
}

const isSocket = ({ id }: UnitState) => id.endsWith(".socket");
const isMasked = ({ loadState }: UnitState) => loadState === "masked";
const isActive = ({ activeState }: UnitState) => /^(?:active|reloading)$/.test(activeState);

/** A link of its own is the usual case, and spares the sample a walk through the graph. */
async function isWanted(host: Host, { id }: UnitState): Promise<boolean> {
  const isLinked = bootLinks(host).some(({ unit, origin }) => unit === id && origin !== "runtime");
  return isLinked || startsAtBoot(host, id, { onDemand: false });
}

async function obstacleOf(host: Host, bus: Bus, units: UnitState[]): Promise<SshdUnits["obstacle"]> {
  if (host.files.exists(OFF_SWITCH) && units.some(({ id }) => id === "ssh.service")) return "switched off";
  const isServiceMasked = units.some((unit) => !isSocket(unit) && isMasked(unit));
  for (const unit of units) {
    if (isMasked(unit) || !(await isWanted(host, unit))) continue;
    if (!isSocket(unit) || !isServiceMasked) return null;
    // A socket that starts an sshd for each connection does without the service.
    if ((await unitProperties(bus, unit, "Socket", ["Accept"])).Accept === true) return null;
  }
  return units.some((unit) => isMasked(unit) && isActive(unit)) || isServiceMasked ? "masked" : "disabled";
}

/** Throws `Absent` where sshd neither runs nor is meant to. */
export async function readSshdUnits(host: Host): Promise<SshdUnits> {
  requireSystemd(host);
  if (!host.files.exists("/etc/ssh")) throw new Absent("sshd is not installed");
  const found = await withManager(host, "system", async (bus) => {
    const all = await statesOf(bus, SSH_UNITS);
    const units = all.filter((unit) => unit.loadState !== "not-found");
    const active = units.filter(isActive);
    const obstacle = await obstacleOf(host, bus, units);
    const blamed = obstacle === "masked" ? units.find(isMasked) : active.find(isSocket);
    const main = blamed ?? active[0] ?? units[0];
    if (!main || (active.length === 0 && obstacle)) return null;
    const hasFailed = units.some((unit) => !isSocket(unit) && unit.activeState === "failed");
    return { unit: main.id, isRunning: active.length > 0 && !hasFailed, obstacle };
  });
  if (!found) throw new Absent("sshd is not in use");
  return found;
}
