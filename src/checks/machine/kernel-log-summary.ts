// The worker's half of the check of the kernel's log. A login loads none of it.

import type { Host } from "../../host/host.ts";
import type { Finding } from "../../model/finding.ts";
import { type LoggedFault, readKernelFaults } from "../../probes/machine/kernel-faults.ts";
import { uptimeSeconds } from "../../probes/machine/system.ts";
import { DAY_MS } from "../../render/time.ts";

export interface FaultSummary extends Pick<Finding, "id" | "severity" | "next" | "sameAs"> {
  /** What the kernel logged, such as "an I/O error on sda". */
  words: string;
  count: number;
  /** Only the newest of its lines may have been read. */
  isCountCut: boolean;
  /** When it was last logged, in milliseconds since the epoch. */
  time: number;
}

/** Lines that follow each other within `burstMs` tell of one event. */
const KINDS: Record<LoggedFault["kind"], [words: string, severity: Finding["severity"], burstMs?: number]> = {
  io: ["an I/O error", "critical"],
  filesystem: ["a filesystem error", "critical"],
  "machine-check": ["an uncorrected hardware error", "critical"],
  "hung-task": ["a hung task", "warning"],
  lockup: ["a stuck CPU", "warning"],
  oops: ["a crash in its own code", "critical", 1000],
  network: ["a hung network card", "warning", 30_000],
  overflow: ["an overflow", "warning", 30_000],
};

const TABLES: Record<string, string> = {
  conntrack: "the connection tracking table",
  files: "the file handle table",
  neighbours: "the table of network neighbours",
  "tcp-memory": "TCP's memory",
  orphans: "the table of orphaned sockets",
};

/** The lines around the last one, since the others of its priority may be a firewall's. */
function logAround(time: number): string {
  const second = Math.floor(time / 1000);
  return `journalctl -S @${second - 2} -U @${second + 3} _TRANSPORT=kernel`;
}

function summarise(host: Host, { kind, device, subject, lines, isError }: LoggedFault): FaultSummary {
  const [words, severity, burstMs] = KINDS[kind];
  const { time } = lines[0];
  const isGone = (kind === "io" || kind === "filesystem") && !host.files.exists(`/sys/class/block/${device}`);
  const isPast = isGone || time < host.now() - (uptimeSeconds(host) ?? Infinity) * 1000;
  const events = lines.filter(
    (line, index) => !burstMs || (lines[index - 1]?.time ?? Infinity) - line.time > burstMs,
  );
  const place = kind === "overflow" ? ` of ${TABLES[device ?? ""]}` : device ? ` on ${device}` : "";
  return {
    id: `kernel:${subject}`,
    severity: isPast ? "warning" : severity,
    words: words + place,
    count: events.length,
    isCountCut: kind === "overflow",
    time,
    next: isError ? "journalctl -e -p err _TRANSPORT=kernel" : logAround(time),
    ...(kind === "overflow" && { sameAs: `table:${device}` }),
  };
}

export async function summariseFaults(host: Host): Promise<FaultSummary[]> {
  return (await readKernelFaults(host, host.now() - DAY_MS)).map((fault) => summarise(host, fault));
}
