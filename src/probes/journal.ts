import { Absent, NeedsRoot, orNull } from "../host/errors.ts";
import { type Host, runFailure } from "../host/host.ts";
import { isRecord } from "../util/lists.ts";

export interface JournalEntry {
  /** Milliseconds since the epoch. */
  time: number;
  /** Outside text, like every field. */
  message: string;
  /** `_BOOT_ID`, and those that were asked for. */
  fields: Record<string, string | undefined>;
}

export interface JournalQuery {
  /** Any user can log any field that lacks a leading `_`, so these should name the writer too, as `_PID=1` does. */
  matches: string[];
  fields?: string[];
  /** For a reader that only counts. */
  omitsMessage?: boolean;
  since?: number;
  /** Entries that it refuses are passed over, and do not count towards the limit. */
  accepts?(entry: JournalEntry): boolean;
  /** The most entries to take. */
  limit: number;
  /** More of journalctl's options, such as `--boot`. */
  options?: string[];
  /** It asks for the user's own entries, for which the system's journal need not be readable. */
  isOwn?: boolean;
}

const DIRECTORIES = ["/run/log/journal", "/var/log/journal"];
const MAX_OUTPUT_BYTES = 64 * 1024 * 1024;

/** To a user who may not read the system's journal, journalctl shows an empty one. */
export function requireJournal(host: Host): void {
  const { files } = host;
  // What lies on a share is left to journalctl, which can be killed.
  const folders = DIRECTORIES.flatMap((directory) =>
    host.mayHang(directory) ? directory : files.list(directory).map((id) => `${directory}/${id}`),
  );
  if (folders.length === 0 || !host.findProgram("journalctl")) throw new Absent("there is no journal");
  const isReadable = (file: string) => !host.mayHang(file) && files.read(file, 1) !== null;
  if (host.uid !== 0 && !folders.some((folder) => isReadable(`${folder}/system.journal`)))
    throw new NeedsRoot();
}

/** Text that is not printable comes as a list of bytes, and a repeated field as a list of its values. */
function textOf(value: unknown): string {
  if (!Array.isArray(value)) return String(value ?? "");
  return typeof value[0] === "number" ? Buffer.from(value).toString() : textOf(value[0]);
}

function parseEntry(line: string): JournalEntry | null {
  const parsed: unknown = orNull(() => JSON.parse(line));
  if (!isRecord(parsed)) return null;
  const fields = Object.fromEntries(Object.entries(parsed).map(([name, value]) => [name, textOf(value)]));
  return {
    time: Math.floor(Number(fields.__REALTIME_TIMESTAMP) / 1000),
    message: fields.MESSAGE ?? "",
    fields,
  };
}

/** The newest entries first. A large journal takes seconds, so only slow checks and commands may ask. */
export async function readJournal(host: Host, query: JournalQuery): Promise<JournalEntry[]> {
  if (!query.isOwn) requireJournal(host);
  const { matches, fields = [], since = 0, limit, options = [] } = query;
  const wanted = query.omitsMessage ? fields : ["MESSAGE", ...fields];
  const output = ["--quiet", "--no-pager", "--output=json", `--output-fields=${wanted}`];
  const entries: JournalEntry[] = [];
  // It is stopped at the first entry that is too old, or one too many.
  const result = await host.run("journalctl", [...output, "--reverse", ...options, ...matches], {
    maxBytes: MAX_OUTPUT_BYTES,
    onLine(line) {
      const entry = parseEntry(line);
      if (entry === null) return true;
      return entry.time >= since && (query.accepts?.(entry) === false || entries.push(entry) < limit);
    },
  });
  // Like grep itself, `--grep` ends with 1 if nothing matches.
  const hasNoMatch =
    result.exitCode === 1 && result.stderr === "" && options.some((option) => option.startsWith("--grep"));
  if (result.outcome !== "stopped" && result.exitCode !== 0 && !hasNoMatch)
    throw runFailure("journalctl", result);
  return entries;
}
