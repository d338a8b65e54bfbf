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

export interface KernelFault {
  kind: "io" | "filesystem" | "machine-check" | "hung-task" | "lockup" | "oops";
  /** The disk, for the first two kinds. */
  device: string | null;
}

/** ext4 and btrfs keep counters of their own, which are checked apart from the log. */
const PATTERNS: [KernelFault["kind"], RegExp][] = [
  [
    "io",
    /^(?:\w+: )?(?:I\/O|timeout|protection|critical (?:medium|target|nexus|space allocation)) error, dev ([\w!-]+), sector/,
  ],
  [
    "filesystem",
    /^XFS \(([\w!-]+)\): .*(?:corruption|CRC error|I\/O error|internal error|shut(?:ting)? down)/i,
  ],
  ["filesystem", /^FAT-fs \(([\w!-]+)\): error, /],
  ["filesystem", /^F2FS-fs \(([\w!-]+)\): .*(?:corrupted|inconsistent|run fsck)/i],
  ["machine-check", /^mce: .*(?:Machine Check Exception|Uncorrected hardware memory error)/],
  ["machine-check", /\[Hardware Error\]: (?:event severity: (?:fatal|recoverable)|Uncorrected|System Fatal)/],
  ["hung-task", /^INFO: task .+ blocked (?:in I\/O wait )?for more than \d+ seconds/],
  ["lockup", /^(?:NMI )?watchdog: (?:BUG: soft lockup|.*hard LOCKUP)/],
  [
    "oops",
    /^(?:kernel BUG at |BUG: (?:kernel NULL pointer|unable to handle)|Unable to handle kernel |Kernel panic )/,
  ],
];

/** Floppy and optical drives, and devices with no disk behind them, fail whenever they are probed while empty. */
const NOT_A_DISK = /^(?:fd|sr|loop|nbd|zram)\d/;
/** A disk may refuse these, and no data is lost by that. */
const OPTIONAL_REQUEST = /:\((?:DISCARD|WRITE_ZEROES|WRITE_SAME)\)/;

/** The fault that a line of the kernel's log reports. Most lines logged as errors report none. */
export function faultIn(line: string): KernelFault | null {
  for (const [kind, pattern] of PATTERNS) {
    const match = pattern.exec(line);
    if (!match) continue;
    const device = match[1] ?? null;
    const isHarmless = kind === "io" && (NOT_A_DISK.test(device ?? "") || OPTIONAL_REQUEST.test(line));
    return isHarmless ? null : { kind, device };
  }
  return null;
}
