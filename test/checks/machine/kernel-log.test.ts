import { describe, expect, test } from "vitest";
import * as kernelLog from "../../../src/checks/machine/kernel-log.ts";
import { Absent } from "../../../src/host/errors.ts";
import { findingsOf, withKernelLog } from "../../support/kernel-log.ts";
import { NOW } from "../../support/machine.ts";

const DISK = { "/sys/class/block/sda/size": "1" };
const READ_ERROR = "I/O error, dev sda, sector 8 op 0x0:(READ) flags 0x0 phys_seg 1 prio class 2";
const found = (lines, files = DISK) => findingsOf(kernelLog, withKernelLog(lines, files));

test.each([
  [READ_ERROR, "io:sda"],
  ["blk_update_request: critical medium error, dev nvme0n1, sector 77", "io:nvme0n1"],
  ["XFS (dm-0): Metadata corruption detected at xfs_buf_ioend+0x51/0x1b0", "filesystem:dm-0"],
  ["mce: [Hardware Error]: CPU 2: Machine Check Exception: 5 Bank 4: b200000000070f0f", "machine-check"],
  ["INFO: task jbd2/sda1-8:312 blocked for more than 120 seconds.", "hung-task"],
  ["watchdog: BUG: soft lockup - CPU#1 stuck for 23s! [java:88]", "lockup"],
  ["BUG: kernel NULL pointer dereference, address: 0000000000000008", "oops"],
  ["device offline error, dev sda, sector 8 op 0x1:(WRITE) flags 0x0", "io:sda"],
  ["recoverable transport error, dev sda, sector 8 op 0x1:(WRITE) flags 0x0", "io:sda"],
  ["reservation conflict error, dev sda, sector 8 op 0x1:(WRITE) flags 0x0", "io:sda"],
  ["{2}[Hardware Error]: event severity: fatal", "machine-check"],
  ["Memory failure: 0x1a2b: recovery action for dirty LRU page: Recovered", "machine-check"],
  ["nvme 0000:01:00.0: PCIe Bus Error: severity=Uncorrected (Fatal), type=Inaccessible", "machine-check"],
  ["NMI watchdog: Watchdog detected hard LOCKUP on cpu 3", "lockup"],
  ["rcu: INFO: rcu_preempt detected stalls on CPUs/tasks:", "lockup"],
  ["rcu: INFO: rcu_sched self-detected stall on CPU", "lockup"],
  ["BUG: workqueue lockup - pool cpus=1 node=0 flags=0x0 nice=0 stuck for 57s!", "lockup"],
  ["kernel BUG at mm/slub.c:379!", "oops"],
  ["BUG: Bad page state in process java  pfn:1a2b3", "oops"],
  ["Internal error: Oops - Undefined instruction: 0000000002000000 [#1] SMP", "oops"],
  ["Oops: invalid opcode: 0000 [#2] PREEMPT SMP NOPTI", "oops"],
  ["divide error: 0000 [#1] SMP", "oops"],
  ["e1000e 0000:00:1f.6 eno1: Detected Hardware Unit Hang:\n  TDH <1>", "network:eno1"],
  ["virtio_net virtio0 ens3: NETDEV WATCHDOG: CPU: 0: transmit queue 0 timed out 5040 ms", "network:ens3"],
  ["tg3 0000:02:00.0 eth0: transmit timed out, resetting", "network:eth0"],
  ["NETDEV WATCHDOG: eth0 (r8169): transmit queue 0 timed out", "network:eth0"],
  ["igb 0000:01:00.0: Detected Tx Unit Hang", "network"],
  ["neighbour: arp_cache: neighbor table overflow!", "overflow:neighbours"],
  ["TCP: out of memory -- consider tuning tcp_mem", "overflow:tcp-memory"],
  ["VFS: file-max limit 8192 reached", "overflow:files"],
])("%s", async (line, subject) => {
  expect(await found([[5, line]])).toMatchObject([{ id: `kernel:${subject}` }]);
});

test("harmless errors, and those that another check reports, raise nothing", async () => {
  const lines = [
    "ACPI BIOS Error (bug): Could not resolve symbol [\\_SB.PCI0], AE_NOT_FOUND",
    "I/O error, dev fd0, sector 0 op 0x0:(READ) flags 0x0",
    "I/O error, dev loop3, sector 0 op 0x0:(READ) flags 0x80700",
    "critical target error, dev sda, sector 64 op 0x3:(DISCARD) flags 0x0",
    "reservation conflict error, dev sda, sector 0 op 0x0:(READ) flags 0x0",
    "operation not supported error, dev sda, sector 0 op 0x1:(WRITE) flags 0x0",
    "rcu: INFO: rcu_preempt detected expedited stalls on CPUs/tasks: { 1-.... } 6 jiffies",
    "pcieport 0000:00:1c.0: PCIe Bus Error: severity=Corrected, type=Physical Layer",
    "{1}[Hardware Error]: event severity: corrected",
    "EXT4-fs error (device sda1): ext4_lookup:1855: inode #2: comm ls: deleted inode referenced: 12",
    "Out of memory: Killed process 9 (kernel BUG at ) total-vm:90kB",
  ];
  expect(await found(lines.map((line) => [5, line]))).toEqual([]);
});

test("many errors of one disk are one alert, which ages out", async () => {
  const lines = [1500, 200, 120].map((minutes) => [minutes, READ_ERROR]);
  expect(await found(lines)).toMatchObject([
    {
      severity: "critical",
      message: "the kernel logged an I/O error on sda 2 hours ago",
      detail: "2 times in 24 hours",
    },
  ]);
  expect(await found(lines.slice(0, 1))).toEqual([]);
});

test("an error is only a warning after a reboot, or once the disk is out", async () => {
  for (const files of [{ ...DISK, "/proc/uptime": "60.00 1.00" }, {}])
    expect(await found([[5, READ_ERROR]], files)).toMatchObject([{ severity: "warning" }]);
});

test("a container is not told of its host's kernel", async () => {
  await expect(found([[5, READ_ERROR]], { "/.dockerenv": "" })).rejects.toThrow(Absent);
});

test.each([
  "traps: a.out[91] general protection fault ip:401000 sp:7ffc error:0 in a.out[401000+1000]",
  "tmpfs: Unknown parameter '[Hardware Error]: Uncorrected'",
  "tmpfs: Unknown parameter 'a eth0: NETDEV WATCHDOG: '",
  "kernel BUG at  invoked oom-killer: gfp_mask=0xcc0(GFP_KERNEL), order=0, oom_score_adj=0",
  "Oops: 0 [#1]\n invoked oom-killer: gfp_mask=0xcc0(GFP_KERNEL), order=0, oom_score_adj=0",
  "Kernel panic - [7]: segfault at 0 ip 0000000000401000 sp 00007ffc error 4",
  "tap0: NETDEV WATCHDOG: CPU: 0: transmit queue 0 timed out 5040 ms",
])("a user's doing raises nothing: %j", async (line) => {
  expect(await found([[5, line]], { "/proc/sys/kernel/tainted": "128\n" })).toEqual([]);
});

test("the lines of one hang count once, whether they name the card or its address", async () => {
  const hang = (minutes) => [
    [minutes, "igb 0000:01:00.0: Detected Tx Unit Hang"],
    [minutes, "igb 0000:01:00.0 eth0: NETDEV WATCHDOG: CPU: 1: transmit queue 0 timed out 6000 ms"],
  ];
  expect(
    await found([...hang(120), ...hang(60)], { "/sys/bus/pci/devices/0000:01:00.0/net/eth0": "" }),
  ).toMatchObject([
    { message: "the kernel logged a hung network card on eth0 1 hour ago", detail: "2 times in 24 hours" },
  ]);
});

test.each([
  ["0000000a", [{ id: "kernel:overflow:conntrack", sameAs: "table:conntrack" }]],
  ["00000000", []],
])(
  "a full table of connections counts only if the host's own has dropped some: %s",
  async (drops, alerts) => {
    const files = {
      "/proc/net/stat/nf_conntrack": `entries  found drop early_drop\n00000010  00000002 ${drops} 00000000\n`,
    };
    expect(
      await found([[5, "nf_conntrack: nf_conntrack: table full, dropping packet"]], files),
    ).toMatchObject(alerts);
  },
);

test("a lost path of a multipath disk loses no data", async () => {
  const files = { "/sys/class/block/sda/holders/dm-0": "", "/sys/class/block/dm-0/dm/uuid": "mpath-36001\n" };
  expect(await found([[5, "recoverable transport error, dev sda, sector 8 op 0x1:(WRITE)"]], files)).toEqual(
    [],
  );
});

describe("the warnings, which a firewall may flood,", () => {
  const OOPS = "general protection fault, probably for non-canonical address 0x6b6b: 0000 [#1] SMP NOPTI";

  /** Its journalctl gives `warning` to a search of the warnings, and `known` to one for whole lines. */
  function withWarning(warning, known, files) {
    const entry = (MESSAGE) =>
      MESSAGE ? `${JSON.stringify({ __REALTIME_TIMESTAMP: `${NOW}000`, MESSAGE })}\n` : "";
    const machine = withKernelLog([], { "/warning": entry(warning), "/known": entry(known), ...files });
    return machine.program(
      "journalctl",
      `cd ${machine.root}; case "$*" in *--grep*) echo >searched; cat warning; [ -s warning ];; *MESSAGE=*) cat known;; esac`,
    );
  }

  test("are not read without a sign of a crash", async () => {
    const machine = withWarning(OOPS, null, { "/proc/sys/kernel/tainted": "4096\n" });
    await findingsOf(kernelLog, machine);
    expect(machine.exists("/searched")).toBe(false);
  });

  test.each([
    ["a tainted kernel", null, { "/proc/sys/kernel/tainted": "4224\n" }],
    ["the end of a trace", "---[ end trace 0000000000000000 ]---", {}],
  ])("are searched after %s", async (_, known, files) => {
    expect(await findingsOf(kernelLog, withWarning(OOPS, known, files))).toMatchObject([
      {
        id: "kernel:oops",
        severity: "critical",
        next: expect.stringMatching(/^journalctl -S @\d+ -U @\d+ /),
      },
    ]);
    expect(await findingsOf(kernelLog, withWarning(null, known, files))).toEqual([]);
  });
});
