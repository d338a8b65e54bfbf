import type { Host } from "../../host/host.ts";
import { firstOfEach } from "../../util/lists.ts";
import { numberAfter } from "../../util/numbers.ts";
import { readJournal } from "../journal.ts";
import { isContainer, ownGroupFile } from "./guest.ts";
import { readKernelErrors, readKernelLog } from "./kernel-log.ts";
import { vmstatCount } from "./memory.ts";

export interface OomKill {
  /** Milliseconds since the epoch. */
  time: number;
  /** The process's name. A container's journal has only the unit's. */
  victim: string;
  pid: number | null;
  unit: string | null;
  /** A cgroup reached its limit, while the machine may have had memory to spare. */
  isAtLimit: boolean;
  limitBytes: number | null;
  /** What the victim had in memory, without the files that it may have shared with others. */
  heldBytes?: number;
}

const KILLED = /^(Memory cgroup )?out of memory[^:]*: Kill(?:ed)? process (\d+) \((.*)\) (?:total-vm|score)/i;
const UNIT_OOM_MESSAGE = "fe6faa94e7774663a0da52717891d8ef";
/** The kernel's report comes before its kill, and a slow console can draw it out. */
const LONGEST_REPORT_MS = 30_000;
const MOST_REPORTS_READ = 5;
const MOST_UNIT_KILLS = 1000;

/** The kills since boot. /proc/vmstat would give a container its host's. */
export function oomKillCount(host: Host): number | null {
  return isContainer(host.files)
    ? numberAfter(ownGroupFile(host.files, "memory.events") ?? "", "oom_kill")
    : vmstatCount(host, "oom_kill");
}

/** The lines of the report before a kill, from its summary back. The kernel leaves it out when kills come fast. */
async function reportLines(host: Host, kill: OomKill): Promise<string[]> {
  const until = `--until=@${Math.floor(kill.time / 1000) + 1}`;
  const lines = (await readKernelLog(host, kill.time - LONGEST_REPORT_MS, [until])).map(
    ({ message }) => message,
  );
  const summary = lines.findIndex(
    (line) => line.startsWith("oom-kill:") && line.includes(`,pid=${kill.pid},`),
  );
  const start = lines.findIndex((line, index) => index > summary && line.includes("invoked oom-killer"));
  return summary < 0 ? [] : lines.slice(summary, start < 0 ? undefined : start);
}

/** The processes that the kernel chose among, with the pages that each had in memory. */
export async function candidatesFor(host: Host, kill: OomKill): Promise<{ name: string; pages: number }[]> {
  return (await reportLines(host, kill)).flatMap((line) => {
    const [, pages, name] = /^\[ *\d+\](?: +\d+){3} +(\d+)(?: +-?\d+){3,6} (.+)$/.exec(line) ?? [];
    return name ? { name, pages: Number(pages) } : [];
  });
}

async function readReport(host: Host, kill: OomKill): Promise<Pick<OomKill, "unit" | "limitBytes">> {
  const lines = await reportLines(host, kill);
  const groups = /,task_memcg=([^,]*)/.exec(lines[0] ?? "")?.[1]?.split("/");
  const usage = lines.find((line) => line.startsWith("memory: usage "));
  const kibibytes = kill.isAtLimit && /^memory: usage \d+kB, limit (\d+)kB/.exec(usage ?? "")?.[1];
  return {
    // The outermost one is the system's unit; any below it belong to a user or a container.
    unit: groups?.find((group) => /\.(?:service|scope)$/.test(group)) ?? null,
    limitBytes: kibibytes ? Number(kibibytes) * 1024 : null,
  };
}

async function killsByKernel(host: Host, since: number): Promise<OomKill[]> {
  const kills = (await readKernelErrors(host, since)).flatMap(({ time, message }): OomKill[] => {
    const [, cgroup, pid, victim] = KILLED.exec(message) ?? [];
    if (victim === undefined) return [];
    const held = message
      .match(/(?<=(?:anon|shmem)-rss:)\d+(?=kB)/g)
      ?.reduce((sum, each) => sum + Number(each) * 1024, 0);
    const kill = { time, victim, pid: Number(pid), unit: null, isAtLimit: Boolean(cgroup), limitBytes: null };
    return [{ ...kill, heldBytes: held }];
  });
  // A group kill logs its first victim twice.
  const distinct = firstOfEach(kills, ({ pid, time }) => `${pid} ${Math.round(time / LONGEST_REPORT_MS)}`);
  for (const kill of firstOfEach(distinct, ({ victim }) => victim).slice(0, MOST_REPORTS_READ))
    Object.assign(kill, await readReport(host, kill));
  return distinct;
}

async function killsInUnits(host: Host, since: number): Promise<OomKill[]> {
  const matches = ["_PID=1", `MESSAGE_ID=${UNIT_OOM_MESSAGE}`];
  const entries = await readJournal(host, { matches, fields: ["UNIT"], since, limit: MOST_UNIT_KILLS });
  return entries.flatMap(({ time, fields: { UNIT: unit } }) =>
    unit
      ? { time, victim: unit.replace(/\.service$/, ""), pid: null, unit, isAtLimit: true, limitBytes: null }
      : [],
  );
}

/**
 * The kills in any boot, newest first. The unit and limit are looked up for the last kill of each of the latest
 * few victims. It reads the journal, so it is not for a login.
 */
export function readOomKills(host: Host, since: number): Promise<OomKill[]> {
  return isContainer(host.files) ? killsInUnits(host, since) : killsByKernel(host, since);
}
