// The lines in which the kernel reports a fault. Any user can get a process's name or a mount option into other
// lines, so every pattern starts at the start of the line, and has more fixed text than the 15 bytes of a name.

export interface KernelFault {
  kind: "io" | "filesystem" | "machine-check" | "hung-task" | "lockup" | "oops" | "network" | "overflow";
  /** The disk, the network card or the table. */
  device: string | null;
}

/** How x86 heads its report of a crash. It logs that as a warning, and often with no error before it. */
const X86_OOPS =
  /^(?:Oops|general protection fault|invalid opcode|divide error|stack segment|stack guard page|double fault|int3)[\w ,:-]* \[#\d+\][A-Z_ ]*$/;
/** Older kernels log this as a warning, once in a boot. */
const OLD_WATCHDOG = /^NETDEV WATCHDOG: ([\w.-]+) \([\w-]+\): transmit queue \d+ timed out/;

/** For journalctl's `--grep`: it lets through the two lines above. */
export const WARNINGS_OF_FAULTS = String.raw`\[#\d+\]|^NETDEV WATCHDOG`;
/** Both come with a trace, which ends in this line since Linux 5.17. */
export const END_OF_TRACE = "---[ end trace 0000000000000000 ]---";

/** The table that overflowed, by the whole line. These are logged as warnings or as mere information. */
export const OVERFLOWS = new Map([
  ["nf_conntrack: table full, dropping packet", "conntrack"],
  ["nf_conntrack: nf_conntrack: table full, dropping packet", "conntrack"],
  ["neighbour: arp_cache: neighbor table overflow!", "neighbours"],
  ["neighbour: ndisc_cache: neighbor table overflow!", "neighbours"],
  ["TCP: out of memory -- consider tuning tcp_mem", "tcp-memory"],
  ["TCP: too many orphaned sockets", "orphans"],
]);

export const fileLimitLine = (limit: string | null) => `VFS: file-max limit ${limit} reached`;

/** ext4 and btrfs keep counters of their own, which are checked apart from the log. */
const PATTERNS: [KernelFault["kind"], RegExp][] = [
  [
    "io",
    /^(?:(?:blk_update_request|print_req_error|end_request): )?(?:I\/O|timeout|protection|device offline|recoverable transport|reservation conflict|critical (?:medium|target|nexus|space allocation)) error, dev ([\w!-]+), sector/,
  ],
  [
    "filesystem",
    /^XFS \(([\w!-]+)\): .*(?:corruption|CRC error|I\/O error|internal error|shut(?:ting)? down)/i,
  ],
  ["filesystem", /^FAT-fs \(([\w!-]+)\): error, /],
  ["filesystem", /^F2FS-fs \(([\w!-]+)\): .*(?:corrupted|inconsistent|run fsck)/i],
  [
    "machine-check",
    /^mce: (?:\[Hardware Error\]: CPU \d+: Machine Check Exception|Uncorrected hardware memory error)/,
  ],
  [
    "machine-check",
    /^(?:\{\d+\}|mce: )?\[Hardware Error\]: (?:event severity: (?:fatal|recoverable)|Uncorrected|System Fatal)/,
  ],
  ["machine-check", /^Memory failure: 0x[\da-f]+: recovery action for /],
  ["machine-check", /^[\w-]+ [\da-f:.]+: (?:AER: )?PCIe Bus Error: severity=Uncorrect\w+ \(Fatal\)/],
  ["hung-task", /^INFO: task .+ blocked (?:in I\/O wait )?for more than \d+ seconds/],
  ["lockup", /^(?:NMI )?watchdog: (?:BUG: soft lockup|(?:CPU ?\d+:? )?[\w -]*hard LOCKUP)/i],
  ["lockup", /^(?:rcu: )?INFO: rcu_(?:sched|preempt|bh) (?:self-)?detected stalls? on CPU/],
  ["lockup", /^BUG: workqueue lockup - pool/],
  [
    "oops",
    /^(?:kernel BUG at \S+:\d+!|BUG: (?:kernel NULL pointer|unable to handle|Bad page (?:state|map|cache) in|(?:\w+ )?stack guard page)|Unable to handle kernel |Kernel panic - not syncing)/,
  ],
  ["oops", /^Internal error: .* \[#\d+\]/],
  ["oops", X86_OOPS],
  // A card's lines open with its driver and its address. A virtual link, which a user can make, has neither.
  [
    "network",
    /^[\w-]+ (?:\S+ (?=\S+: )|(?=[\da-f:.]+: ))([\w:.-]+): (?:NETDEV WATCHDOG: |Detected (?:Hardware|Tx) Unit Hang|(?:TX|transmit)[ _]time(?:d )?out)/i,
  ],
  ["network", OLD_WATCHDOG],
];

/** Floppy and optical drives, and devices with no disk behind them, fail whenever they are probed while empty. */
const NOT_A_DISK = /^(?:fd|sr|loop|nbd|zram)\d/;
/** A disk may refuse the first three at no loss, and a cluster's standby is refused whenever it scans a shared disk. */
const HARMLESS_REFUSAL = /:\((?:DISCARD|WRITE_ZEROES|WRITE_SAME)\)|^reservation conflict .*:\(READ\)/;

/** The fault that a line of the kernel's log reports. Most lines logged as errors report none. */
export function faultIn(line: string): KernelFault | null {
  const table = /^VFS: file-max limit \d+ reached$/.test(line) ? "files" : OVERFLOWS.get(line);
  if (table) return { kind: "overflow", device: table };
  for (const [kind, pattern] of PATTERNS) {
    const match = pattern.exec(line);
    if (!match) continue;
    const device = match[1] ?? null;
    const isHarmless = kind === "io" && (NOT_A_DISK.test(device ?? "") || HARMLESS_REFUSAL.test(line));
    return isHarmless ? null : { kind, device };
  }
  return null;
}
