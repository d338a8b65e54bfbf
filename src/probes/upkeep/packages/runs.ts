// When package managers were at work.

import type { Host } from "../../../host/host.ts";
import { lastLines, TooLong } from "../../../host/log-lines.ts";
import { fromWallClock } from "../../../render/local-time.ts";
import { packageChanges } from "../../changes/packages.ts";

const DPKG_LOG = "/var/log/dpkg.log";
const WRITES_LIST = ["install", "upgrade", "remove", "purge"];
const MOST_LOG_BYTES = 4 * 1024 * 1024;
/** Other logs have one line for each package, and none for its scripts. */
const AROUND_A_PACKAGE_MS = 60_000;

export interface Run {
  start: number;
  end: number;
  /** Whether it removed a package. */
  removes: boolean;
}

/** The log has whole seconds. The list of the first package that was unpacked narrows the start. */
function startOf({ files }: Host, logged: number, end: number, first: string | undefined): number {
  const lists = first ? [first, first.split(":")[0]].map((name) => `/var/lib/dpkg/info/${name}.list`) : [];
  const unpacked = lists.flatMap((list) => files.stat(list)?.mtimeMs ?? [])[0] ?? 0;
  return unpacked >= logged && unpacked <= end ? Math.min(unpacked, logged + 1000) : logged;
}

/** Each run of dpkg logs "startup" first. The log is read backwards, and `seen` gathers the packages passed. */
async function dpkgRuns(host: Host, path: string, since: number, seen: Set<string>): Promise<Run[]> {
  const written = host.mayHang(path) ? 0 : (host.files.stat(path)?.mtimeMs ?? 0);
  const runs: Run[] = [];
  if (written < since) return runs;
  let run: { end: number; removes: boolean; first?: string } | null = null;
  try {
    for await (const lines of lastLines(host.files.locate(path), { bytes: MOST_LOG_BYTES }))
      for (const [day = "", clock, verb, name = ""] of lines.map((line) => line.split(" "))) {
        if (!verb) continue;
        const [year = 0, month = 0, ...rest] = `${day} ${clock}`.split(/\D/).map(Number);
        const time = fromWallClock(year, month - 1, ...(rest as [number]));
        if (!run && time + 1000 < since) return runs;
        run ??= { end: Math.min(time + 1000, written), removes: false };
        if (verb === "remove" || verb === "purge") run.removes = true;
        // A list dates only the last time that dpkg unpacked or removed its package.
        if (verb === "install" || verb === "upgrade") run.first = seen.has(name) ? undefined : name;
        if (WRITES_LIST.includes(verb)) seen.add(name);
        if (verb !== "startup") continue;
        runs.push({ start: startOf(host, time, run.end, run.first), end: run.end, removes: run.removes });
        run = null;
      }
  } catch (error) {
    if (!(error instanceof TooLong)) throw error;
  }
  return runs;
}

export async function runsSince(host: Host, since: number): Promise<Run[]> {
  if (host.files.exists(DPKG_LOG)) {
    const seen = new Set<string>();
    const latest = await dpkgRuns(host, DPKG_LOG, since, seen);
    return [...latest, ...(await dpkgRuns(host, `${DPKG_LOG}.1`, since, seen))];
  }
  const { events } = await packageChanges(host, since - AROUND_A_PACKAGE_MS, MOST_LOG_BYTES);
  return events.map(({ time, action }) => ({
    start: time - AROUND_A_PACKAGE_MS,
    end: time + AROUND_A_PACKAGE_MS,
    removes: action === "removed",
  }));
}
