import type { Host } from "../../host/host.ts";
import { type JournalEntry, readJournal } from "../journal.ts";

const MOST_ENTRIES = 50_000;

/** What the kernel logged, in any boot, newest first. `options` are journalctl's. */
export function readKernelLog(host: Host, since: number, options: string[]): Promise<JournalEntry[]> {
  return readJournal(host, {
    matches: ["_TRANSPORT=kernel"],
    since,
    limit: MOST_ENTRIES,
    options: [`--since=@${Math.floor(since / 1000)}`, ...options],
  });
}

/** The priority leaves out a firewall's chatter, which can be most of the log. */
export function readKernelErrors(host: Host, since: number): Promise<JournalEntry[]> {
  return readKernelLog(host, since, ["--priority=err"]);
}
