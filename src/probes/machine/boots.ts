import type { Host } from "../../host/host.ts";
import { type JournalEntry, readJournal } from "../journal.ts";
import { lastCommand, queryLast } from "./last.ts";
import { isWtmpdb, presentFile } from "./last-files.ts";
import type { Login } from "./last-line.ts";
import { bootTime, kernelRelease } from "./system.ts";

export interface Boot {
  /** Milliseconds since the epoch. */
  time: number;
  kernel: string | null;
  /** Whether the boot before this one ended with a shutdown; null if nothing tells. */
  followsCleanEnd: boolean | null;
}

interface Ending {
  isClean: boolean;
  /** Of the entry that shows it. */
  time: number;
}

/** wtmp's row is written once the disks have been checked, and the clock may have been set since. */
export const RECORD_SLACK_MS = 10 * 60_000;

/**
 * wtmp has a row for each shutdown. BusyBox does not list it, but ends the boot's row at the next shutdown, however
 * many boots later that was. wtmpdb closes the boot's own row, which it cannot do in a rotated file.
 */
function endedCleanly(host: Host, rowBefore: Login | undefined, start: number): boolean | null {
  if (rowBefore?.user === "shutdown") return true;
  if (!rowBefore?.state) return null;
  if (isWtmpdb(host)) return rowBefore.state === "closed";
  return rowBefore.end !== null && Date.parse(rowBefore.end) <= start;
}

/** It reaches one boot further back than `since`. */
export async function recordedBoots(host: Host, since: number): Promise<Boot[]> {
  if (!lastCommand(host) || !presentFile(host)) return [];
  const rows: Login[] = [];
  await queryLast(host, {
    users: ["shutdown"],
    filter: null,
    withShutdowns: !isWtmpdb(host),
    take(row) {
      if (row.tty !== "system boot" && row.tty !== "system down") return true;
      rows.push(row);
      return row.user !== "reboot" || Date.parse(row.start) >= since;
    },
  });
  return rows.flatMap(({ user, start, from }, index) => {
    if (user !== "reboot") return [];
    const time = Date.parse(start);
    return { time, kernel: from, followsCleanEnd: endedCleanly(host, rows[index + 1], time) };
  });
}

/** Every shutdown stops sysinit.target, and does so while the journal is still written to disk. */
async function endingInJournal(host: Host, booted: number): Promise<Ending | null> {
  const { files } = host;
  const path = `/var/log/journal/${files.readValue("/etc/machine-id")}/system.journal`;
  const journal = host.mayHang(path) ? null : files.stat(path);
  // With a journal that is no longer kept on disk, the "previous" boot may be any old one.
  if (!journal || journal.mtimeMs < booted) return null;
  const newest = async (match: string): Promise<JournalEntry | undefined> => {
    const query = { matches: ["_PID=1", match], fields: ["JOB_TYPE"], limit: 1, options: ["--boot=-1"] };
    return (await readJournal(host, query))[0];
  };
  try {
    const target = await newest("UNIT=sysinit.target");
    if (target?.fields.JOB_TYPE === "stop") return { isClean: true, time: target.time };
    // A systemd that logs no jobs at all would not have logged the shutdown either.
    const job = target ?? (await newest("JOB_RESULT=done"));
    return job ? { isClean: false, time: job.time } : null;
  } catch (error) {
    // journalctl fails, in words that vary, where it has no earlier boot.
    if (/specified boot|no such boot|no persistent journal/i.test(String(error))) return null;
    throw error;
  }
}

/**
 * The kernel's boots since a time, newest first, from wtmp or wtmpdb. Where those do not tell of the present
 * boot, the journal is asked. It starts programs, so it is for slow checks and commands.
 */
export async function readBoots(host: Host, since: number): Promise<Boot[]> {
  const recorded = await recordedBoots(host, since);
  const boots = recorded.filter(({ time }) => time >= since);
  const booted = bootTime(host);
  if (booted === null || booted < since) return boots;
  const [newest, ...earlier] = boots;
  if (!newest || newest.time < booted - RECORD_SLACK_MS || newest.followsCleanEnd === null) {
    const ending = await endingInJournal(host, booted).catch((error: unknown) => {
      if (typeof newest?.followsCleanEnd === "boolean") return null;
      throw error;
    });
    if (!ending && newest) return boots;
    return [{ time: booted, kernel: kernelRelease(host), followsCleanEnd: ending?.isClean ?? null }];
  }
  if (newest.followsCleanEnd) return boots;
  // The record may merely be missing, as after the upgrade that brought wtmpdb.
  const ending = await endingInJournal(host, booted).catch(() => null);
  const wasShutDown = ending?.isClean === true && ending.time > (recorded[1]?.time ?? 0);
  return [{ ...newest, followsCleanEnd: wasShutDown }, ...earlier];
}
