// One machine goes from healthy to sick, and then loses its power. A boot is dear, so a new test joins one of
// these three stages, and runs its commands with `sh`.

import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { capture } from "./capture.ts";
import { BUILD_STORAGE, FAULTS } from "./scenario.ts";
import { AMPLE_TIME, alertsOf, attempt, install, report, sampledReport, sh, testvm } from "./vm.ts";

const MiB = 1024 ** 2;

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
    await sh("sync --file-system /");
    await testvm("cut-power");
    const alerts = alertsOf(await sampledReport());
    expect(alerts).toContainEqual(
      expect.stringMatching(/^warning: the machine started .* after an unclean shutdown$/),
    );
    expect(alerts).toContainEqual(expect.stringContaining("tail was killed for lack of memory"));
  });
});
