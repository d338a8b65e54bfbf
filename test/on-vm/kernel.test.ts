// One machine goes from healthy to sick, and then loses its power. A boot is dear, so a new test joins one of
// these three stages, and runs its commands with `sh`.

import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { capture } from "./capture.ts";
import { BUILD_STORAGE, FAULTS } from "./scenario.ts";
import { AMPLE_TIME, alertsOf, attempt, install, report, sampledReport, sh, testvm, why } from "./vm.ts";

const MiB = 1024 ** 2;
const LAST_WORDS = "the lights flicker";

beforeAll(async () => {
  await testvm("start");
  await sh(BUILD_STORAGE);
  await install();
});

afterAll(() => testvm("stop"));

describe("a healthy machine", () => {
  beforeAll(() => capture("healthy"));

  test("is silent just after boot, with every check made", async () => {
    const healthy = await sampledReport();
    // Where emulation is so slow that the boot is long past, the load and the lack of a time server are real.
    const isLate = Number.parseFloat(await sh("cat /proc/uptime")) > 600;
    expect(alertsOf(healthy).filter((alert) => !(isLate && /load is|clock/.test(alert)))).toEqual([]);
    expect(healthy).toMatchObject({ unchecked: [], needs_root: [] });
  });

  test("gives a unit's memory as its cgroup counts it", async () => {
    // The file's pages are charged to the unit, which then lies still.
    await sh(
      `systemd-run --quiet --unit=holder -p Type=exec -p ExecStartPre='fallocate -l 24M /dev/shm/held' sleep infinity`,
    );
    const [{ data }] = (await report({ services: { holder: {} } })).sections;
    const counted = Number(await sh("cat /sys/fs/cgroup/system.slice/holder.service/memory.current"));
    await sh("systemctl stop holder; rm /dev/shm/held");
    expect(data[0].memory_bytes).toBeGreaterThan(24 * MiB);
    expect(Math.abs(data[0].memory_bytes - counted)).toBeLessThan(MiB);
  });
});

describe("a sick machine", () => {
  let sick = null;

  beforeAll(async () => {
    for (const command of Object.values(FAULTS)) await sh(command);
    await testvm("wear-out-nvme");
    await capture("sick");
    sick = await sampledReport();
  });

  test.each([
    /^critical: array md0 is degraded \(1 of 2 disks\)$/,
    /^critical: \/srv\/ext4 has had \d+ filesystem errors?$/,
    /^critical: \/srv\/btrfs is degraded, with 1 of 2 disks missing$/,
    /^warning: tail was killed for lack of memory/,
    /^critical: drive \/dev\/nvme0 is failing$/,
    /^critical: thin pool thin\/pool is 100% full$/,
    /^critical: volume group safe is missing 1 disk$/,
  ])("raises %s", (alert) => {
    expect(alertsOf(sick)).toContainEqual(expect.stringMatching(alert));
  });

  test("why names each disk by its serial number, and the victim's limit", async () => {
    const evidence = await why();
    expect(evidence["array:md0"]).toMatch(/^failed \/dev\/vdd: serial DISK-d$/m);
    expect(evidence["array:md0"]).toMatch(/^in sync \/dev\/vdc: serial DISK-c$/m);
    expect(evidence["drive:/dev/nvme0"]).toMatch(/serial NVME0001$.*^0 media errors$/ms);
    expect(evidence["oom:tail"]).toMatch(/in glutton.service.*its limit of 32.0 MiB/s);
    expect(evidence["filesystem:/srv/ext4"]).toMatch(/serial DISK-g.*EXT4-fs error \(device vdg\)/s);
    expect(evidence["filesystem:/srv/btrfs"]).toMatch(/serial DISK-e.*devid 2 is missing/s);
    expect(evidence["lvm:safe"]).toMatch(
      /^attached \/dev\/vdi: serial DISK-i\nmissing last seen as \/dev\/sd/m,
    );
    expect(evidence["lvm:thin/pool"]).toMatch(/^12.0 MiB thin\/large\n4.0 MiB thin\/small$/m);
    const free = await sh("vgs --noheadings --nosuffix --units m -o vg_free thin");
    expect(evidence["lvm:thin/pool"]).toContain(`has ${Number(free).toFixed(1)} MiB unallocated`);
  });

  test("why still names a disk that has been removed from its array", async () => {
    await sh("mdadm /dev/md0 --remove /dev/vdd; udevadm settle");
    expect((await why("array:md0"))["array:md0"]).toMatch(/^dropped \/dev\/vdd: serial DISK-d;/m);
  });

  test("leaves nothing unchecked, and blames no healthy part", () => {
    expect(sick.unchecked).toEqual([]);
    expect(alertsOf(sick).filter((alert) => /thin\/(small|large)|drive \/dev\/sd|: \/ /.test(alert))).toEqual(
      [],
    );
  });

  test("has really stopped writing to its ext4", async () => {
    expect((await attempt("touch /srv/ext4/file")).stderr).toMatch(/Read-only|Input\/output/);
  });

  test("keeps the drive's serial number out of the banner", async () => {
    const banner = await sh(`sysstatus --motd ${AMPLE_TIME}`);
    expect(banner).toContain("/dev/nvme0");
    expect(banner).not.toContain("NVME0001");
  });
});

describe("after a power cut", () => {
  test("the cut is named, and the kill from before it still is", async () => {
    // The kernel would have written all this out within half a minute.
    await sh(`echo ${LAST_WORDS} | systemd-cat; sleep 1; journalctl --sync; sync --file-system /`);
    await testvm("cut-power");
    const alerts = alertsOf(await sampledReport());
    expect(alerts).toContainEqual(
      expect.stringMatching(/^warning: the machine started .* after an unclean shutdown$/),
    );
    expect(alerts).toContainEqual(expect.stringContaining("tail was killed for lack of memory"));
  });

  test("why has the last lines from before the cut", async () => {
    expect((await why("boot:unclean"))["boot:unclean"]).toContain(LAST_WORDS);
  });
});
