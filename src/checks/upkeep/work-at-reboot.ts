// What a reboot at this moment would cut short.

import { Absent } from "../../host/errors.ts";
import { type Host, isSystemdRunning } from "../../host/host.ts";
import { processIds, readProcess } from "../../host/process-table.ts";
import type { Finding } from "../../model/finding.ts";
import { isContainer } from "../../probes/machine/guest.ts";
import { openSessions } from "../../probes/machine/logind.ts";
import { readJob } from "../../probes/services/jobs.ts";
import { originOf } from "../../probes/services/process-origin.ts";
import { shortName, unitsInState, withManager } from "../../probes/services/systemd.ts";
import { parseMdstat } from "../../probes/storage/mdstat.ts";
import { parseZpoolStatus } from "../../probes/storage/zpool.ts";
import { isDpkgRunning } from "../../probes/upkeep/packages/dpkg.ts";
import { inProse } from "../../render/prose.ts";
import { formatAge } from "../../render/time.ts";
import { shellOperands } from "../../util/shell.ts";
import { atReboot } from "../at-reboot.ts";
import type { Outlook } from "../reboot-part.ts";

const PACKAGE_MANAGERS = ["dnf", "dnf5", "dnf-automatic", "yum", "rpm", "zypper", "pacman"];
const MOST_PEOPLE_NAMED = 5;

function upgrades(host: Host): Finding[] {
  const { files } = host;
  const name = isDpkgRunning(files)
    ? "apt or dpkg"
    : processIds(files)
        .flatMap((pid) => readProcess(files, pid) ?? [])
        .find(({ name, pid }) => PACKAGE_MANAGERS.includes(name) && originOf(host, pid).user === "root")
        ?.name;
  return name
    ? [atReboot("upgrade", "an upgrade would be cut short", `It is the work of ${name}.`, "lslocks")]
    : [];
}

async function rebuilds(host: Host): Promise<Finding[]> {
  const { files } = host;
  if (isContainer(files)) return [];
  const hasPools = files.exists("/sys/module/zfs") && host.findProgram("zpool");
  const pools = hasPools ? parseZpoolStatus(await host.output("zpool", ["status"])) : [];
  return [...parseMdstat(files.read("/proc/mdstat") ?? ""), ...pools]
    .filter(({ activity }) => activity !== null && activity !== "checking")
    .map(({ name, level, activity, progress }) =>
      atReboot(
        `rebuild:${name}`,
        `the ${activity} of ${name} would be cut short`,
        progress === null ? "It has yet to begin." : `It is ${Math.floor(progress * 100)}% done.`,
        level === "zfs" ? `zpool status ${shellOperands(name)}` : "cat /proc/mdstat",
      ),
    );
}

async function jobs(host: Host): Promise<Finding[]> {
  if (!isSystemdRunning(host)) return [];
  const found = await withManager(host, "system", async (bus) => {
    const starting = (await unitsInState(bus, "activating")).filter(({ id }) => !/^sysstatus[-.]/.test(id));
    return Promise.all(starting.map((state) => readJob(bus, state)));
  });
  // A job may be the very script that asks before it reboots.
  const { units: own } = originOf(host, "self");
  return found
    .filter((job) => job !== null)
    .filter(({ unit }) => !own.includes(unit))
    .map(({ unit, since, timer }) =>
      atReboot(
        `job:${unit}`,
        `the job ${shortName(unit)} would be cut short`,
        `${timer} started it ${formatAge(since, host.now())}.`,
        `systemctl status ${shellOperands(unit)}`,
      ),
    );
}

async function people(host: Host): Promise<Finding[]> {
  const sessions = await openSessions(host).catch((error: unknown) => {
    if (error instanceof Absent) return [];
    throw error;
  });
  const { units, user: self } = originOf(host, "self");
  const caller =
    sessions.find(({ id }) => units.includes(`session-${id}.scope`))?.user ?? host.env.SUDO_USER ?? self;
  const others = [...new Set(sessions.map(({ user }) => user))].filter((user) => user !== caller).sort();
  if (others.length === 0) return [];
  const more = others.length - MOST_PEOPLE_NAMED;
  const named = inProse([...others.slice(0, MOST_PEOPLE_NAMED), ...(more > 0 ? [`${more} more`] : [])]);
  const detail = "Whatever runs in their sessions would end.";
  return [atReboot("logins", `${named} would be logged out`, detail, "loginctl list-sessions")];
}

export async function workAtReboot(host: Host): Promise<Outlook> {
  const found = await Promise.all([upgrades, rebuilds, jobs, people].map(async (look) => look(host)));
  return { findings: found.flat() };
}
