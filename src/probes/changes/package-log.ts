import { describeError } from "../../host/errors.ts";
import type { Host } from "../../host/host.ts";
import { lastLines, TooLong } from "../../host/log-lines.ts";
import type { Change } from "../../model/change.ts";
import { FORMATS, INSTALLED_OR_UPGRADED, packageChange } from "./package-formats.ts";

export interface PackageChanges {
  /** Newest first. */
  events: Change[];
  /** Why there may be more. */
  gaps: string[];
}

/** Local time runs backwards for an hour each autumn. */
const CLOCK_SHIFT_MS = 3_600_000;
/** A machine without a clock of its own logs such times until it has asked the network. */
const UNSET_CLOCK = Date.UTC(2000, 0);

/** The log and those of its rotated files that were written to since then, newest first. */
function filesOf({ files }: Host, path: string, since: number): string[] {
  const directory = path.replace(/[^/]+$/, "");
  const rotated = files
    .list(directory)
    .map((name) => directory + name)
    .filter((file) => file.startsWith(path) && /^[.-][\d-]+(?:\.\w+)?$/.test(file.slice(path.length)))
    .map((file) => ({ file, changed: files.stat(file)?.mtimeMs ?? 0 }))
    .filter(({ changed }) => changed >= since)
    .sort((a, b) => b.changed - a.changed || a.file.localeCompare(b.file));
  return [path, ...rotated.map(({ file }) => file)];
}

export async function readPackageLog(
  host: Host,
  format: keyof typeof FORMATS,
  path: string,
  since: number,
  mostBytes: number,
): Promise<PackageChanges> {
  const events: Change[] = [];
  const read = FORMATS[format]();
  const allowance = { bytes: mostBytes };
  for (const file of filesOf(host, path, since)) {
    try {
      if (/\.(?:xz|bz2|zst|lz4)$/.test(file)) throw new Error("only gzip can be unpacked");
      for await (const lines of lastLines(host.files.locate(file), allowance)) {
        for (const change of lines.flatMap(read)) {
          if (change.time >= since) events.push(change);
          else if (change.time < since - CLOCK_SHIFT_MS && change.time > UNSET_CLOCK)
            return { events, gaps: [] };
        }
        if (host.deadline.remainingMs() === 0) throw new TooLong();
      }
    } catch (error) {
      const reason =
        error instanceof TooLong ? "is too long to read whole" : `cannot be read: ${describeError(error)}`;
      return { events, gaps: [`${file} ${reason}`] };
    }
  }
  return { events, gaps: [] };
}

/** rpm itself and dnf 5 keep no such log. The database knows when each package came, but not what it replaced. */
export async function readRpmDatabase(host: Host, since: number, logged: Change[]): Promise<PackageChanges> {
  const known = new Set(logged.map(({ subject }) => subject));
  const query = [
    "-qa",
    "--nodigest",
    "--nosignature",
    "--qf",
    "%{INSTALLTIME} %{NAME} %{VERSION}-%{RELEASE}\\n",
  ];
  try {
    const events = (await host.output("rpm", query)).split("\n").flatMap((line) => {
      const [seconds, name = "", version = ""] = line.split(" ");
      const time = Number(seconds) * 1000;
      const isNew = time >= since && !known.has(name) && name !== "gpg-pubkey";
      return isNew ? packageChange(time, name, INSTALLED_OR_UPGRADED, version) : [];
    });
    const isExplained = events.length > 0 || logged.length > 0;
    return { events, gaps: isExplained ? [] : ["rpm's database has changed, and no log says how"] };
  } catch (error) {
    return { events: [], gaps: [describeError(error)] };
  }
}
