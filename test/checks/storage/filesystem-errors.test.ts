import { expect, test } from "vitest";
import * as check from "../../../src/checks/storage/filesystem-errors.ts";
import { Absent } from "../../../src/host/errors.ts";
import { DAY_MS } from "../../../src/render/time.ts";
import { alertsOf, captured, capturedMachine, findings } from "../../support/captured.ts";
import { Machine } from "../../support/machine.ts";
import { withMounts } from "../../support/mounts.ts";

const ERROR_AT = 1000 * Number(/vdg\/last_error_time:(\d+)/.exec(captured("sick/sysfs"))[1]);
const BTRFS = /^\/sys\/fs\/btrfs\/[^/]+/m.exec(captured("healthy/sysfs"))[0];
const btrfsWith = (files) =>
  capturedMachine(
    "healthy",
    Object.fromEntries(Object.entries(files).map(([name, text]) => [`${BTRFS}/${name}`, text])),
  );

test("healthy filesystems are silent", async () => {
  expect(await alertsOf(check, capturedMachine("healthy"))).toEqual([]);
});

test("an ext4 with an error and a btrfs without a disk are critical, though both say rw", async () => {
  expect(await findings(check, capturedMachine("sick"), ERROR_AT + 60_000)).toMatchObject([
    {
      id: "filesystem:/srv/ext4",
      severity: "critical",
      message: "/srv/ext4 has had 1 filesystem error",
      next: "dumpe2fs -h /dev/vdg",
      since: ERROR_AT,
    },
    {
      id: "filesystem:/srv/btrfs",
      severity: "critical",
      message: "/srv/btrfs is degraded, with 1 of 2 disks missing",
    },
  ]);
});

test.each([
  [5, 1, "warning"],
  [31, 1, undefined],
  [200, 300, "critical"],
])("an ext4 error of %i days ago, after %i days up: %s", async (days, daysUp, severity) => {
  const machine = capturedMachine("sick", { "/proc/uptime": `${daysUp * 86_400} 0\n` });
  const found = await findings(check, machine, ERROR_AT + days * DAY_MS);
  expect(found.find(({ id }) => id === "filesystem:/srv/ext4")?.severity).toBe(severity);
});

test("a mapped device is found by its number and named once, and one without a mount by itself", async () => {
  const machine = withMounts(new Machine(), [
    ["/var/lib/bound", "ext4", { device: "253:1", source: "/dev/mapper/vg-data", root: "/bound" }],
    ["/data", "ext4", { device: "253:1", source: "/dev/mapper/vg-data" }],
  ])
    .write({ "/sys/fs/ext4/dm-1/errors_count": "2\n", "/sys/fs/ext4/sdz/errors_count": "2\n" })
    .directories("/sys/block/dm-1")
    .link("/sys/dev/block/253:1", "../../block/dm-1");
  expect((await findings(check, machine)).map(({ id }) => id)).toEqual([
    "filesystem:/data",
    "filesystem:/dev/sdz",
  ]);
});

test("btrfs's counters have no date, so they only warn, and say how to reset them", async () => {
  const machine = btrfsWith({ "devinfo/2/error_stats": "write_errs 3\nread_errs 0\ncorruption_errs 4\n" });
  expect(await findings(check, machine)).toMatchObject([
    {
      severity: "warning",
      message: "/srv/btrfs has had 7 disk errors",
      detail: expect.stringContaining("-z"),
    },
  ]);
});

test("a disk that is pulled from a mounted btrfs is missing", async () => {
  const machine = btrfsWith({ "devinfo/3/missing": "0\n" }).link(`${BTRFS}/devices/sdx`, "/nowhere");
  expect(await alertsOf(check, machine)).toEqual([
    "critical: /srv/btrfs is degraded, with 1 of 3 disks missing",
  ]);
});

test.each([
  ["left by degraded writes", {}, ["warning: /srv/btrfs keeps some data on one disk only"]],
  ["in a conversion", { exclusive_operation: "balance\n" }, []],
  ["after a conversion", { "allocation/data/raid1/total_bytes": "0\n" }, []],
  ["empty", { "allocation/data/single/used_bytes": "0\n" }, []],
])("single chunks in a mirror, %s", async (_, files, expected) => {
  const machine = btrfsWith({ "allocation/data/single/used_bytes": "4096\n", ...files });
  expect(await alertsOf(check, machine)).toEqual(expected);
});

test("a container is not told of its host's filesystems", async () => {
  await expect(findings(check, capturedMachine("sick", { "/.dockerenv": "" }))).rejects.toThrow(Absent);
});
