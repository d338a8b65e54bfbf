import { isOrdinaryUser } from "../../host/accounts.ts";
import type { Host } from "../../host/host.ts";
import { firstOfEach, groupBy } from "../../util/lists.ts";
import { numberAfter } from "../../util/numbers.ts";
import { readJournal } from "../journal.ts";
import { isOfOrdinaryUser } from "../services/transient-units.ts";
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
  /** The container that it ran in. One that has been removed has no name. */
  container?: { id: string; name: string | null; engine: string };
  /** A cgroup reached its limit, while the machine may have had memory to spare. */
  isAtLimit: boolean;
  limitBytes: number | null;
  /** What the victim had in memory, without the files that it may have shared with others. */
  heldBytes?: number;
  uid?: number;
  /** The limit was on one ordinary user, who can set one and run into it at will. */
  isUsersOwn?: boolean;
}

const KILLED = /^(Memory cgroup )?out of memory[^:]*: Kill(?:ed)? process (\d+) \((.*)\) (?:total-vm|score)/i;
const UNIT_OOM_MESSAGE = "fe6faa94e7774663a0da52717891d8ef";
/** The kernel's report comes before its kill, and a slow console can draw it out. */
const LONGEST_REPORT_MS = 30_000;
const MOST_REPORTS_READ = 5;
const MOST_UNIT_KILLS = 1000;
const MOST_CONTAINERS_NAMED = 20;
/** Every engine names a container's control group by its id. */
const CONTAINER_ID = /[\da-f]{64}/;

/** The kills since boot. /proc/vmstat would give a container its host's. */
export function oomKillCount(host: Host): number | null {
  return isContainer(host.files)
    ? numberAfter(ownGroupFile(host.files, "memory.events") ?? "", "oom_kill")
    : vmstatCount(host, "oom_kill");
}

/** The kills among users' processes, if one of those has met a limit. The counters cannot say which were at it. */
export function usersKillCount({ files }: Host): number {
  const events =
    (isContainer(files)
      ? ownGroupFile(files, "user.slice/memory.events")
      : files.read("/sys/fs/cgroup/user.slice/memory.events")) ?? "";
  return /^oom [1-9]/m.test(events) ? (numberAfter(events, "oom_kill") ?? 0) : 0;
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

function placeOf(summary: string): Pick<OomKill, "unit" | "container"> {
  const path = /,task_memcg=([^,]*)/.exec(summary)?.[1] ?? "";
  // The outermost one is the system's unit; any below it belong to a user or a container.
  const unit = path.split("/").find((group) => /\.(?:service|scope)$/.test(group));
  const id = CONTAINER_ID.exec(path)?.[0];
  return {
    unit: unit && !CONTAINER_ID.test(unit) ? unit : null,
    ...(id && { container: { id, name: null, engine: path.includes("libpod") ? "podman" : "docker" } }),
  };
}

async function readReport(host: Host, kill: OomKill): Promise<Partial<OomKill>> {
  const lines = await reportLines(host, kill);
  const usage = lines.find((line) => line.startsWith("memory: usage "));
  const kibibytes = kill.isAtLimit && /^memory: usage \d+kB, limit (\d+)kB/.exec(usage ?? "")?.[1];
  return { ...placeOf(lines[0] ?? ""), limitBytes: kibibytes ? Number(kibibytes) * 1024 : null };
}

function isAtUsersLimit(summary: string): boolean {
  // Users name their groups and processes, so only the first such field is the kernel's.
  const group = /,oom_memcg=([^,]*)/.exec(summary)?.[1] ?? "";
  return isOrdinaryUser(Number(/^\/user\.slice\/user-(\d+)\.slice/.exec(group)?.[1]));
}

/** Many containers run a program of one name, so each kill is placed by its own summary. */
async function addContainers(host: Host, kills: OomKill[], since: number): Promise<void> {
  // A journalctl that was built without patterns leaves the earlier kills unplaced.
  const summaries = await readKernelLog(host, since, ["--grep=^oom-kill:"]).catch(() => []);
  const byPid = groupBy(summaries, ({ message }) => Number(/^oom-kill:.*,pid=(\d+),/.exec(message)?.[1]));
  for (const kill of kills) {
    const summary = byPid
      .get(kill.pid ?? 0)
      ?.find(({ time }) => Math.abs(kill.time - time) < LONGEST_REPORT_MS);
    if (!summary) continue;
    Object.assign(kill, placeOf(summary.message));
    kill.isUsersOwn = kill.isAtLimit && isAtUsersLimit(summary.message);
  }
  // A kill without a summary goes with the others of its user.
  const limited = new Set(kills.flatMap(({ isUsersOwn, uid }) => (isUsersOwn && uid) || []));
  for (const kill of kills) kill.isUsersOwn ??= kill.isAtLimit && limited.has(kill.uid ?? 0);
  // The kernel leaves out its report when kills come fast. Such a kill goes with the victim's latest.
  const placed = groupBy(
    kills.filter(({ unit, container }) => unit || container),
    ({ victim }) => victim,
  );
  for (const kill of kills) if (!kill.unit) kill.container ??= placed.get(kill.victim)?.[0]?.container;
  const byId = groupBy(
    kills.flatMap(({ container, isUsersOwn }) => (!isUsersOwn && container) || []),
    ({ id }) => id,
  );
  if (byId.size === 0) return;
  const { containerName } = await import("../services/containers/name.ts");
  const named = [...byId].slice(0, MOST_CONTAINERS_NAMED).map(async ([id, containers]) => {
    const name = await containerName(host, id);
    for (const container of containers) container.name = name;
  });
  await Promise.all(named);
}

/** Completes "in …". */
export function whereKilled({ container, unit }: OomKill): string | null {
  if (container?.name) return `container ${container.name}`;
  return unit ?? (container ? `container ${container.id.slice(0, 12)}` : null);
}

async function killsByKernel(host: Host, since: number): Promise<OomKill[]> {
  const kills = (await readKernelErrors(host, since)).flatMap(({ time, message }): OomKill[] => {
    const [, cgroup, pid, victim] = KILLED.exec(message) ?? [];
    if (victim === undefined) return [];
    const held = message
      .match(/(?<=(?:anon|shmem)-rss:)\d+(?=kB)/g)
      ?.reduce((sum, each) => sum + Number(each) * 1024, 0);
    const kill = { time, victim, pid: Number(pid), unit: null, isAtLimit: Boolean(cgroup), limitBytes: null };
    const uid = /.* UID:(\d+)/.exec(message)?.[1];
    return [{ ...kill, heldBytes: held, uid: uid ? Number(uid) : undefined }];
  });
  // A group kill logs its first victim twice.
  const distinct = firstOfEach(kills, ({ pid, time }) => `${pid} ${Math.round(time / LONGEST_REPORT_MS)}`);
  if (distinct.length > 0) await addContainers(host, distinct, since);
  const latest = firstOfEach(
    withoutUsersOwn(distinct),
    ({ victim, container }) => `${victim}/${container?.name ?? ""}`,
  );
  for (const kill of latest.slice(0, MOST_REPORTS_READ)) {
    const { unit, container, limitBytes } = await readReport(host, kill);
    Object.assign(kill, { unit: kill.unit ?? unit, container: kill.container ?? container, limitBytes });
  }
  return distinct;
}

async function killsInUnits(host: Host, since: number): Promise<OomKill[]> {
  const matches = ["_PID=1", `MESSAGE_ID=${UNIT_OOM_MESSAGE}`];
  const entries = await readJournal(host, { matches, fields: ["UNIT"], since, limit: MOST_UNIT_KILLS });
  return entries.flatMap(({ time, fields: { UNIT: unit } }) =>
    unit
      ? {
          time,
          victim: unit.replace(/\.service$/, ""),
          pid: null,
          unit,
          isAtLimit: true,
          limitBytes: null,
          isUsersOwn: isOfOrdinaryUser(unit) && usersKillCount(host) > 0,
        }
      : [],
  );
}

/**
 * The kills in any boot, newest first. The unit and limit are looked up for the last kill of each of the latest
 * few victims. It reads the journal, so it is not for a login.
 */
export function readAllOomKills(host: Host, since: number): Promise<OomKill[]> {
  return isContainer(host.files) ? killsInUnits(host, since) : killsByKernel(host, since);
}

export function withoutUsersOwn(kills: OomKill[]): OomKill[] {
  return kills.filter(({ isUsersOwn }) => !isUsersOwn);
}

/** The kills that concern the admin. */
export async function readOomKills(host: Host, since: number): Promise<OomKill[]> {
  return withoutUsersOwn(await readAllOomKills(host, since));
}
