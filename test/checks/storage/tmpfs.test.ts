import { expect, test } from "vitest";
import { Machine } from "../../support/machine.ts";
import { hostWithCounts, percentUsed, withMounts } from "../../support/mounts.ts";
import { show } from "../../support/sections.ts";

async function look(point, counts, { config, files, flags } = {}) {
  const machine = withMounts(new Machine(files), [
    ["/", "ext4"],
    [point, "tmpfs", { flags }],
  ]);
  const host = hostWithCounts(machine, { [point]: counts });
  const { alerts, report } = await show(host, { alerts: {}, storage: {}, ...config });
  const rows = report.results.find(({ section }) => section === "storage")?.data;
  return { alerts, hasRow: rows?.some(({ mount }) => mount === point) ?? false };
}

const FULL = percentUsed(95);
const SILENT = { alerts: [], hasRow: false };
const full = (point) => ({ alerts: [`critical: ${point} is 95% full, 5.0 GiB left`], hasRow: true });

test.each(["/tmp", "/run", "/dev/shm", "/var/log"])(
  "%s has an alert and a row only when full",
  async (point) => {
    expect(await look(point, FULL)).toEqual(full(point));
    expect(await look(point, percentUsed(70))).toEqual(SILENT);
  },
);

test("inodes count too", async () => {
  expect(await look("/run", percentUsed(1, { ffree: 0 }))).toEqual({
    alerts: ["critical: /run has used 100% of its inodes"],
    hasRow: true,
  });
});

test.each(["/run/user/1000", "/run/credentials/a.service", "/var/lib/lxd/shmounts", "/dev"])(
  "%s is not the system's to worry about",
  async (point) => expect(await look(point, FULL)).toEqual(SILENT),
);

test("one from fstab counts wherever it is, and a sealed or unlimited one never", async () => {
  const files = { "/etc/fstab": "tmpfs /srv/cache/ tmpfs size=1G 0 0" };
  expect(await look("/srv/cache", FULL, { files })).toEqual(full("/srv/cache"));
  expect(await look("/tmp", FULL, { flags: "ro" })).toEqual(SILENT);
  expect(await look("/tmp", percentUsed(0, { blocks: 0, bfree: 0, bavail: 0 }))).toEqual(SILENT);
});

test.each([
  { alerts: { tmpfs: false } },
  { storage: { exclude_prefixes: ["/tmp"] } },
  { storage: { usage_colouring: { levels: [{ min: 0.99, colour: "Red" }] } } },
])("%j silences it", async (config) => expect(await look("/tmp", FULL, { config })).toEqual(SILENT));

test("it alerts even where storage shows only named mounts", async () => {
  const config = { storage: { mounts: ["/"] } };
  expect(await look("/tmp", FULL, { config })).toEqual({ ...full("/tmp"), hasRow: false });
});
