import { expect, test } from "vitest";
import { mountsAtReboot, swapAtReboot } from "../../../src/checks/storage/mounts-at-reboot.ts";
import { startSystemd } from "../../support/bus.ts";
import { Machine } from "../../support/machine.ts";
import { hostWithCounts, withMounts } from "../../support/mounts.ts";

const GONE = ["/srv/data would not be mounted"];
const DISK = ["/srv/data", "ext4"];

async function messagesOf(part, machine) {
  const { findings } = await part(hostWithCounts(machine), { mayRunTests: true });
  return findings.map(({ message }) => message);
}

const machineWith = (mount, files) => withMounts(new Machine(files), [["/", "ext4"], mount]);

test.each([
  [DISK, {}, GONE],
  [["/srv/data", "ext4", { device: "8:0", root: "/srv/store" }], {}, GONE],
  [DISK, { "/etc/fstab": "UUID=gone /srv/data ext4 nofail" }, GONE],
  [DISK, { "/etc/fstab": "/dev/sdb /srv/data ext4 nofail", "/dev/sdb": "" }, []],
  [DISK, { "/etc/systemd/system/local-fs.target.wants/srv-data.mount": "" }, []],
  [["/srv/data", "ext4", { device: "8:0", root: "/srv/data" }], {}, []],
  [["/srv/data", "zfs"], {}, []],
  [["/srv/data", "fuse.sshfs", { superblock: "rw,user_id=1000" }], {}, []],
  [["/snap/core/1", "squashfs"], {}, []],
])("the mount %j with %j", async (mount, files, messages) => {
  expect(await messagesOf(mountsAtReboot, machineWith(mount, files))).toEqual(messages);
});

test.each([
  ["before systemd mounted anything", 5, true, []],
  ["by the boot", 15, false, []],
  ["by the boot, from an fstab that has changed", 15, true, GONE],
  ["after the boot", 25, false, GONE],
])("a mount that was made %s", async (_, order, hasFstabChanged, messages) => {
  const machine = machineWith(DISK, { "/etc/fstab": "" }).directories("/run/systemd/system");
  const at = (monotonic) => ({
    properties: {
      ActiveEnterTimestampMonotonic: ["t", BigInt(monotonic)],
      ActiveEnterTimestamp: ["t", hasFstabChanged ? 1000n : 2n ** 52n],
    },
  });
  await startSystemd(machine, {
    "local-fs-pre.target": at(10),
    "multi-user.target": at(20),
    "srv-data.mount": at(order),
  });
  expect(await messagesOf(mountsAtReboot, machine)).toEqual(messages);
});

test("swap comes back by fstab, by a unit or as zram", async () => {
  const areas = ["/dev/sdb", "/by-unit", "/dev/zram0", "/by-hand", "/noauto"];
  const machine = new Machine({
    "/proc/swaps": `Filename Type\n${areas.map((name) => `${name} file 1 0 -2\n`).join("")}`,
    "/etc/fstab": "UUID=1 none swap sw\n/noauto none swap noauto",
    "/etc/systemd/system/swap.target.wants/by\\x2dunit.swap": "",
    "/dev/sdb": "",
  }).link("/dev/disk/by-uuid/1", "../../sdb");
  expect(await messagesOf(swapAtReboot, machine)).toEqual([
    "swap on /by-hand would stay off",
    "swap on /noauto would stay off",
  ]);
});
