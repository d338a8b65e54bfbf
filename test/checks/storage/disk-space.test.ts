import { describe, expect, test } from "vitest";
import { GiB, Machine, NOW } from "../../support/machine.ts";
import { hostWithCounts, percentUsed, withMounts } from "../../support/mounts.ts";
import { show } from "../../support/sections.ts";

const countsOf = (bytes, percent) =>
  percentUsed(0, { bsize: bytes / 100, blocks: 100, bfree: 100 - percent, bavail: 100 - percent });

/** One filesystem, which gives the same figures to `statfs` and to `stat -f`. */
function look(mount, counts, { files, config = { storage: {} } } = {}) {
  const machine = withMounts(new Machine(files), [mount]);
  machine.program("stat", `echo ${Object.values(counts).join(" ")}`).env.XDG_STATE_HOME =
    machine.path("/var/lib");
  return show(hostWithCounts(machine, { [mount[0]]: counts }), config);
}

describe.each([
  ["a bind mount", "ext4", { flags: "ro", superblock: "rw" }, true],
  ["an NFS export", "nfs4", { flags: "ro" }, true],
  ["a hypervisor's share", "virtiofs", { flags: "ro" }, true],
  ["a sealed disk", "ext4", { flags: "ro" }, false],
  ["a ZFS snapshot", "zfs", { flags: "ro", source: "tank@monday" }, false],
])("read-only as %s", (_, type, details, fills) => {
  test(`can fill: ${fills}`, async () => {
    const samples = Array.from({ length: 32 }, (_, n) => [NOW / 1000 - (32 - n) * 10_800, (37 - n) * GiB]);
    const history = JSON.stringify({ version: 1, mounts: { "/data": samples } });
    const { alerts } = await look(["/data", type, details], percentUsed(95), {
      files: { "/var/lib/sysstatus/disk-history.json": history },
      config: { alerts: {}, storage: {} },
    });
    const expected = [
      "critical: /data is 95% full, 5.0 GiB left",
      "critical: /data will be full in about 15 hours",
    ];
    expect(alerts).toEqual(fills ? expected : []);
  });
});

const KERNELS = {
  "/boot/vmlinuz-6.1.0-9-amd64": "k",
  "/boot/vmlinuz-6.1.0-28-amd64": "k".repeat(200),
  "/boot/initrd.img-6.1.0-28-amd64": "i".repeat(2800),
};
const OWN_LEVELS = { storage: { usage_colouring: { levels: [{ min: 0.8, colour: "Red" }] } } };

test.each([
  ["/data", 100 * 1024 * GiB, 85, "ok"],
  ["/data", 100 * 1024 * GiB, 95, "warning"],
  ["/data", 100 * 1024 * GiB, 98, "critical"],
  ["/data", 4000 * GiB, 85, "warning"],
  ["/boot/efi", 100_000, 85, "ok"],
  ["/boot/efi", 100_000, 99, "critical"],
  ["/boot", 100_000, 85, "ok"],
  ["/boot", 10_000, 70, "ok"],
  ["/boot", 10_000, 71, "warning"],
  ["/boot", 10_000, 92, "critical"],
])(
  "%s of %d bytes at %d percent is %s, unless the config has levels",
  async (point, bytes, percent, severity) => {
    const severityBy = async (config) =>
      (await look([point, "ext4"], countsOf(bytes, percent), { files: KERNELS, config })).report.severity;
    expect(await severityBy()).toBe(severity);
    expect(await severityBy(OWN_LEVELS)).toBe(percent >= 80 ? "critical" : "ok");
  },
);

test("the row says why a small /boot is yellow", async () => {
  const { lines } = await look(["/boot", "ext4"], countsOf(10_000, 75), { files: KERNELS });
  expect(lines[2]).toMatch(/ no room for a kernel$/);
});

describe("ZFS", () => {
  /** A pool of 1000 GiB, and the GiB that are used and left in each dataset. */
  function pool(left, datasets, { flags, files } = {}) {
    const names = Object.keys(datasets);
    const mounts = names.map((name) => [`/${name}`, "zfs", { source: name, flags }]);
    const answers = Object.entries(datasets).map(
      ([name, [used, free]]) => `*/${name}) echo ${GiB} ${used + free} ${free} ${free} ${9 + free} ${free};;`,
    );
    const machine = withMounts(new Machine(files), mounts)
      .program("zfs", `printf 'tank\\t${(1000 - left) * GiB}\\t${left * GiB}\\n'`)
      .program("stat", `shift 4; for path; do case $path in ${answers.join(" ")} esac; done`);
    return show(machine.host(), { storage: {} });
  }

  test("a full pool is one alert, also if its datasets are read-only", async () => {
    const { alerts } = await pool(10, { tank: [0, 10], "tank/web": [990, 10] }, { flags: "ro" });
    expect(alerts).toEqual(["critical: /tank is 99% full, 10.0 GiB left"]);
  });

  test("a dataset has a row only near its quota", async () => {
    const { alerts, data } = await pool(800, { tank: [0, 800], "tank/db": [100, 0], "tank/www": [10, 40] });
    expect(alerts).toEqual(["critical: /tank/db is 100% full, 0 B left"]);
    expect(data.map(({ device }) => device)).toEqual(["tank", "tank/db"]);
  });

  test.each([
    ["Input/output error", ["/tank/db: quota not checked: not responding: input/output error"]],
    ["Permission denied", []],
  ])("a dataset whose stat says %s leaves the gaps %j", async (error, gaps) => {
    const machine = withMounts(new Machine(), [
      ["/tank", "zfs", { source: "tank" }],
      ["/tank/db", "zfs", { source: "tank/db" }],
    ])
      .program("zfs", `printf 'tank\\t${GiB}\\t${9 * GiB}\\n'`)
      .program("stat", `echo "stat: cannot read: ${error}" >&2; exit 1`);
    const { report, data } = await show(machine.host(), { storage: {} });
    expect(report).toMatchObject({ alerts: [], gaps: gaps.map((reason) => ({ reason })) });
    expect(data[0]).toMatchObject({ device: "tank", used_ratio: 0.1 });
  });

  test("a container goes by its own dataset, not by its host's pool", async () => {
    const { data } = await pool(100, { "tank/guest": [2, 6] }, { files: { "/.dockerenv": "" } });
    expect(data).toMatchObject([{ total_bytes: 8 * GiB, used_ratio: 0.25 }]);
  });
});
