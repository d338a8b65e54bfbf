// Finds the kernel's faults through the journal's indexes, since a firewall's warnings can be most of the log.

import type { SystemFiles } from "../../host/files.ts";
import type { Host } from "../../host/host.ts";
import { firstOfEach, groupBy } from "../../util/lists.ts";
import { type JournalEntry, readJournal } from "../journal.ts";
import {
  END_OF_TRACE,
  faultIn,
  fileLimitLine,
  type KernelFault,
  OVERFLOWS,
  WARNINGS_OF_FAULTS,
} from "./kernel-lines.ts";

export interface FaultLine extends KernelFault {
  time: number;
  message: string;
}

export interface LoggedFault extends KernelFault {
  /** Its alert's id, after `kernel:`. */
  subject: string;
  /** Newest first. */
  lines: [FaultLine, ...FaultLine[]];
  /** It was logged at the priority of an error, or a higher one. */
  isError: boolean;
}

const MOST_ERRORS = 50_000;
/** An overflow is logged twice a second for as long as it lasts. */
const MOST_OTHERS = 2000;
const TAINTED_BY_OOPS = 128;
/** The longest time from the head of a trace to its end, on a slow console. */
const TRACE_MS = 60_000;

/** Null if the kernel does not say. */
function droppedConnections(files: SystemFiles): number | null {
  const [head = [], ...cpus] = (files.read("/proc/net/stat/nf_conntrack") ?? "")
    .trim()
    .split("\n")
    .map((row) => row.split(/ +/));
  const column = head.indexOf("drop");
  return column < 0 ? null : cpus.reduce((sum, row) => sum + Number.parseInt(row[column] ?? "", 16), 0);
}

function isPathOfMultipath(files: SystemFiles, disk: string): boolean {
  const holders = files.list(`/sys/class/block/${disk}/holders`);
  return holders.some((name) => files.readValue(`/sys/class/block/${name}/dm/uuid`)?.startsWith("mpath-"));
}

/** The line's fault, as far as it is one on this host. */
function faultOn(host: Host, { time, message }: Pick<JournalEntry, "time" | "message">): FaultLine | null {
  const fault = faultIn(message);
  if (!fault) return null;
  const { kind, device } = fault;
  const ask = <Answer>(question: () => Answer) => host.once(`kernel fault ${kind} ${device}`, question);
  // Any user can fill the table of a network namespace of their own, and the line does not say whose it was.
  if (kind === "overflow" && device === "conntrack" && ask(() => droppedConnections(host.files)) === 0)
    return null;
  // The request is sent again on another path.
  if (
    message.includes("recoverable transport error") &&
    ask(() => isPathOfMultipath(host.files, device ?? ""))
  )
    return null;
  // Some drivers name only the card's address.
  const isAddress = kind === "network" && device?.includes(":");
  const name = isAddress
    ? ask(() => host.files.list(`/sys/bus/pci/devices/${device}/net`)[0] ?? null)
    : device;
  return { kind, device: name, time, message };
}

interface Search {
  since: number;
  limit: number;
  options?: string[];
  /** Whole lines, of which an entry must be one. */
  messages?: string[];
}

/** Other lines do not count towards the limit, so that they cannot hide a fault. */
async function search(host: Host, { since, limit, options = [], messages = [] }: Search) {
  const lines: FaultLine[] = [];
  const traceEnds: number[] = [];
  await readJournal(host, {
    matches: ["_TRANSPORT=kernel", ...messages.map((message) => `MESSAGE=${message}`)],
    options: [`--since=@${Math.floor(since / 1000)}`, ...options],
    since,
    limit,
    accepts(entry) {
      const line = faultOn(host, entry);
      if (line) lines.push(line);
      if (entry.message === END_OF_TRACE) traceEnds.push(entry.time);
      return line !== null || messages.includes(entry.message);
    },
  }).catch((error: unknown) => {
    // A dying disk can fill the log faster than it is read, and what has been found by then is true.
    if (lines.length === 0) throw error;
  });
  return { lines, traceEnds };
}

/** No index helps here, so the warnings are searched only where there is a sign that it will pay. */
async function searchWarnings(host: Host, since: number, traceEnds: number[]): Promise<FaultLine[]> {
  const hasCrashed = (host.files.readNumber("/proc/sys/kernel/tainted") ?? 0) & TAINTED_BY_OOPS;
  const [newest, oldest] = [traceEnds[0], traceEnds.at(-1)];
  const options = ["--priority=warning..warning", `--grep=${WARNINGS_OF_FAULTS}`];
  if (hasCrashed) return (await search(host, { since, limit: MOST_OTHERS, options })).lines;
  if (newest === undefined || oldest === undefined) return [];
  options.push(`--until=@${Math.ceil(newest / 1000)}`);
  return (await search(host, { since: Math.max(since, oldest - TRACE_MS), limit: MOST_OTHERS, options }))
    .lines;
}

function bySubject(lines: FaultLine[], isError: boolean): LoggedFault[] {
  const groups = groupBy(lines, ({ kind, device }) => (device ? `${kind}:${device}` : kind));
  return [...groups].flatMap(([subject, [last, ...earlier]]): LoggedFault[] =>
    last ? [{ kind: last.kind, device: last.device, subject, lines: [last, ...earlier], isError }] : [],
  );
}

/** The faults since a time, in any boot. */
export async function readKernelFaults(host: Host, since: number): Promise<LoggedFault[]> {
  const messages = [
    ...[...OVERFLOWS.keys()].filter((message) => faultOn(host, { time: 0, message })),
    fileLimitLine(host.files.readValue("/proc/sys/fs/file-max")),
    END_OF_TRACE,
  ];
  const [errors, known] = await Promise.all([
    search(host, { since, limit: MOST_ERRORS, options: ["--priority=err"] }),
    search(host, { since, limit: MOST_OTHERS, messages }),
  ]);
  const warnings = await searchWarnings(host, since, known.traceEnds);
  const all = [
    ...bySubject(errors.lines, true),
    ...bySubject(warnings, false),
    ...bySubject(known.lines, false),
  ];
  // One crash may be told of both as an error and as a warning.
  return firstOfEach(all, ({ subject }) => subject);
}
