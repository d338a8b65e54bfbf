// All inputs here are invented.

import { expect, test } from "vitest";
import { CONTAINER, showWith } from "../../support/kernel-counters.ts";

const conntrack = (count, max) => ({
  "/proc/sys/net/netfilter/nf_conntrack_count": `${count}\n`,
  "/proc/sys/net/netfilter/nf_conntrack_max": `${max}\n`,
});
const HANDLES = { "/proc/sys/fs/file-nr": "990\t0\t1000\n" };

test.each([
  ["warning: the connection tracking table is 90% full", conntrack(900, 1000)],
  ["critical: the file handle table is 99% full", HANDLES],
  [
    "warning: the process table is 91% full",
    { "/proc/sys/kernel/pid_max": "4194304", "/proc/sys/kernel/threads-max": "220" },
  ],
  [
    "warning: the process table is 95% full",
    { ...CONTAINER, "/sys/fs/cgroup/pids.current": "95", "/sys/fs/cgroup/pids.max": "100" },
  ],
])("it says %s", async (alert, files) => {
  expect((await showWith(files)).alerts).toEqual([alert]);
  expect((await showWith(files, { kernel_tables: false })).alerts).toEqual([]);
});

test.each([
  ["a table without a limit", conntrack(900, 0)],
  ["process ids that are about to wrap", { "/proc/sys/kernel/pid_max": "4250" }],
  ["a container's host", { ...CONTAINER, ...HANDLES }],
])("nothing is said of %s", async (_, files) => {
  expect((await showWith(files)).report).toMatchObject({ alerts: [], gaps: [] });
});
