import fc from "fast-check";
import { expect, test } from "vitest";
import { parseMdstat } from "../../src/probes/storage/mdstat.ts";
import { parseZpoolStatus } from "../../src/probes/storage/zpool.ts";
import { captured } from "../support/captured.ts";
import { Machine } from "../support/machine.ts";
import { show } from "../support/sections.ts";

const work = (word) => `[==>......]  ${word} = 12.6% (1/8) finish=9.1min speed=9K/sec`;
const mdstat = (members, ...details) =>
  `Personalities : [raid1] [raid5]\nmd0 : ${members}\n      ${details.join("\n      ")}\n\nunused devices: <none>\n`;
const MIRROR = "active raid1 sdb1[1] sda1[0]";

test.each([
  [captured("healthy/mdstat"), "healthy", null],
  [captured("sick/mdstat"), "degraded (1 of 2 disks)", "critical"],
  [mdstat(MIRROR, "9 blocks super 1.2 [2/2] [UU]", "bitmap: 3/30 pages [12KB]"), "healthy", null],
  [mdstat(MIRROR, "9 blocks [2/2] [UU]", work("check")), "healthy, checking, 12% done", null],
  [mdstat(MIRROR, "9 blocks [2/2] [UU]", "\tresync=DELAYED"), "healthy", null],
  [mdstat("active (auto-read-only) raid0 sdb[1] sda[0]", "9 blocks 512k chunks"), "healthy", null],
  [mdstat(MIRROR, "9 blocks [2/2] [UU]", work("resync")), "resyncing, 12% done", null],
  [mdstat(`${MIRROR} sdc1[2](F)`, "9 blocks [2/2] [UU]"), "a disk with errors", "warning"],
  [mdstat("active raid1 sdb1[1](F) sda1[0]", "9 blocks [2/1] [U_]"), "degraded (1 of 2 disks)", "critical"],
  [
    mdstat(MIRROR, "9 blocks [2/1] [U_]", work("recovery")),
    "degraded (1 of 2 disks), rebuilding, 12% done",
    "critical",
  ],
  [
    mdstat("active raid5 sda[0]", "9 blocks level 5, 512k chunk [3/1] [U__]"),
    "failed (1 of 3 disks)",
    "critical",
  ],
  [
    mdstat("active raid10 sda[0]", "9 blocks 512K chunks 2 near-copies [4/1] [U___]"),
    "failed (1 of 4 disks)",
    "critical",
  ],
  [mdstat(MIRROR, "9 blocks [2/2] [UU]", "\tresync=PENDING"), "healthy", null],
  [mdstat("broken raid0 sda[0]", "9 blocks"), "failed", "critical"],
  [mdstat("inactive sda[0](S)", "9 blocks super 1.2"), "inactive", "critical"],
])("mdraid %#", async (text, state, severity) => {
  const { lines, report } = await show(new Machine({ "/proc/mdstat": text }).host(), { raid: {} });
  expect(lines[2].split(/ {2,}/).at(-1)).toBe(state);
  expect(report.severity).toBe(severity ?? "ok");
});

test.each([
  ["raid5", 8, "check", ["warning: array md0 has parity that does not match its data"]],
  ["raid5", 0, "check", []],
  ["raid5", 8, "repair", []],
  ["raid1", 256, "check", []],
])("a %s with %d mismatches after a %s", async (level, count, action, alerts) => {
  const machine = new Machine({
    "/proc/mdstat": mdstat(`active ${level} sdc[2] sdb[1] sda[0]`, "9 blocks [3/3] [UUU]"),
    "/sys/block/md0/md/mismatch_cnt": `${count}\n`,
    "/sys/block/md0/md/last_sync_action": `${action}\n`,
  });
  expect((await show(machine.host(), { raid: {} })).alerts).toEqual(alerts);
});

test("the container of a firmware RAID is no inactive array", () => {
  expect(parseMdstat(mdstat("inactive sda[0](S)", "9 blocks super external:imsm"))).toEqual([]);
});

const pool = (name, state, scan, disk, errors = "No known data errors") => `  pool: ${name}
 state: ${state}
  scan: ${scan}
config:

\tNAME        STATE     READ WRITE CKSUM
\t${name}     ${state}     0     0     0
\t  sda       ${disk}
\tspares
\t  sdz       AVAIL

errors: ${errors}
`;
const DONE = "scrub repaired 0B in 00:10:00 with 0 errors on Sun Jul 12 00:34:01 2026";
const FINE = "ONLINE     0     0     0";

test("ZFS pools", async () => {
  const pools = [
    pool("fine", "ONLINE", DONE, FINE),
    pool(
      "tank",
      "DEGRADED",
      "resilver in progress since Wed\n\t1G resilvered, 41.50% done, 01:00:00 to go",
      "FAULTED 3 9 0",
    ),
    pool("flaky", "ONLINE", DONE, "ONLINE     0     0  1.2K"),
    pool("spareless", "ONLINE", DONE, FINE).replace("AVAIL", "UNAVAIL"),
    pool("hurt", "DEGRADED", DONE, FINE, "2 data errors, use '-v' for a list"),
    pool("stuck", "SUSPENDED", DONE, "UNAVAIL 0 0 0"),
  ];
  const machine = new Machine().program("zpool", `cat <<'END'\n${pools.join("\n")}END`);
  const { alerts, data } = await show(machine.host(), { raid: {} });
  expect(alerts).toEqual([
    "critical: pool tank is degraded, rebuilding, 41% done",
    "critical: pool hurt has lost data",
    "critical: pool stuck has failed",
    "warning: pool flaky has a disk with errors",
    "warning: pool spareless has a disk with errors",
  ]);
  expect(data.arrays[1]).toMatchObject({
    level: "zfs",
    state: "degraded",
    activity: "rebuilding",
    progress: 0.415,
  });
  expect((await show(machine.host(), { layout: ["{raid.name} {raid.healthy@fine}"] })).text).toBe(
    "stuck true\n",
  );
});

const zpool = (text, files) => new Machine(files).program("zpool", `cat <<'END'\n${text}END`);

test.each([
  ["INUSE     currently in use", ["warning: pool tank has a spare in use"]],
  ["INUSE     in use by pool 'other'", []],
  ["AVAIL\n\tlogs\n\t  sdl       FAULTED      0     0     0", ["warning: pool tank has a disk with errors"]],
  ["AVAIL\n\tcache\n\t  sdc       OFFLINE      0     0     0", ["warning: pool tank has a disk with errors"]],
])("a pool that calls itself ONLINE, with %j", async (rest, alerts) => {
  const machine = zpool(pool("tank", "ONLINE", DONE, FINE).replace("AVAIL", rest));
  expect((await show(machine.host(), { raid: {} })).alerts).toEqual(alerts);
});

test.each(["FAULTED 12 753 83  too many errors", "UNAVAIL 0 0 0  corrupted data", "REMOVED 0 0 0"])(
  "a pool that calls itself ONLINE is degraded by a data disk that is %s",
  async (disk) => {
    const { alerts } = await show(zpool(pool("tank", "ONLINE", DONE, disk)).host(), { raid: {} });
    expect(alerts).toEqual(["critical: pool tank is degraded"]);
  },
);

test("a first sync is shown, and raises nothing", async () => {
  const machine = new Machine({ "/proc/mdstat": mdstat(MIRROR, "9 blocks [2/2] [UU]", work("resync")) });
  const { text, alerts } = await show(machine.host(), { raid: { optional: true } });
  expect([text, alerts]).toEqual([expect.stringContaining("resyncing"), []]);
});

test("a container answers only for an array that it was given", async () => {
  const machine = zpool(pool("tank", "DEGRADED", DONE, FINE), {
    "/proc/mdstat": mdstat(MIRROR, "9 blocks [2/1] [U_]"),
    "/sys/module/zfs/version": "2.2.2",
    "/run/systemd/container": "lxc",
  });
  const alerts = async () => (await show(machine.host(), { raid: { optional: true } })).alerts;
  expect(await alerts()).toEqual([]);
  machine.write({ "/dev/md0": "" });
  expect(await alerts()).toEqual(["critical: array md0 is degraded (1 of 2 disks)"]);
});

test("a zpool that hangs costs mdraid nothing, and healthy arrays stay out of the default banner", async () => {
  const machine = new Machine({ "/proc/mdstat": mdstat(MIRROR, "9 blocks [2/2] [UU]") }).program(
    "zpool",
    "sleep 600",
  );
  expect((await show(machine.host(), { raid: { optional: true } })).text).toBe("");
  const { lines } = await show(machine.host({ timeoutMs: 1000 }), { raid: {} });
  expect(lines.slice(2)).toEqual(["    md0    raid1  healthy", "    ZFS: zpool did not finish in time"]);
});

test("any text reads without a crash", () => {
  const pieces = fc.oneof(
    fc.string(),
    fc.constantFrom("md0 : ", "\n", "  pool: ", " state: ", "[2/1]", "resync = ", "9%"),
  );
  fc.assert(
    fc.property(fc.array(pieces), (parts) => {
      for (const { progress } of [...parseMdstat(parts.join("")), ...parseZpoolStatus(parts.join(""))])
        expect(progress).not.toBeNaN();
    }),
  );
});
