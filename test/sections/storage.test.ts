import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { GiB, Machine } from "../support/machine.ts";
import { hostWithCounts, percentUsed, withMounts } from "../support/mounts.ts";
import { expectHarmless, sgr, show } from "../support/sections.ts";

const ROOT = ["/", "ext4"];
const nfs = (point, server = "nas") => [
  point,
  "nfs4",
  { device: `0:${point.length}`, source: `${server}:${point}` },
];

async function storage(mounts, { counts, options = {}, prepare = () => {}, timeoutMs = 20_000, width } = {}) {
  const machine = withMounts(new Machine(), mounts);
  prepare(machine);
  const host = hostWithCounts(machine, counts, { timeoutMs });
  const shown = await show(host, { storage: options }, width);
  return { ...shown, machine, asked: host.asked, mounts: shown.data?.map(({ mount }) => mount) };
}

/** A `stat` that notes its calls, hangs on paths with "dead" in them and finds 100 GiB, half used, elsewhere. */
const statThatHangs = (machine) =>
  machine.program(
    "stat",
    `shift 4; echo "$@" >>${machine.path("/calls")}
     case "$*" in */dead*) exec sleep 600;; */stale*) echo "stat: cannot read: Stale file handle" >&2; exit 1;; esac
     for path; do echo 4096 26214400 13107200 13107200 0 0; done`,
  );

test("the table, with a share that never answers", async () => {
  const { lines, data, alerts } = await storage(
    [["/", "ext4", { device: "8:1" }], ["/var", "xfs", { device: "8:16" }], nfs("/mnt/dead")],
    {
      counts: { "/": percentUsed(44), "/var": percentUsed(93) },
      timeoutMs: 500,
      prepare: (machine) =>
        statThatHangs(machine)
          .write({ "/sys/block/sda/queue/rotational": "0\n", "/sys/block/sda/sda1/partition": "1" })
          .write({ "/sys/dev/block/8:16/queue/rotational": "1\n" })
          .link("/sys/dev/block/8:1", "../../block/sda/sda1"),
    },
  );
  expect(lines).toEqual([
    "Storage:",
    "    Mount      Type  Filesystem      Used      Total      Free  Use",
    "    /          SSD   ext4        44.0 GiB  100.0 GiB  56.0 GiB  44% [■■■■------]",
    "    /mnt/dead  Net   nfs4        not responding",
    "    /var       HDD   xfs         93.0 GiB  100.0 GiB   7.0 GiB  93% [■■■■■■■■■-]",
  ]);
  expect(data[1]).toMatchObject({ responding: false, total_bytes: null, used_ratio: null });
  expect(alerts).toEqual([
    "critical: /mnt/dead is not responding",
    "critical: /var is 93% full, 7.0 GiB left",
  ]);
});

test("at 80 columns a lesser column goes before the bar has fewer than 10 cells", async () => {
  const machine = withMounts(new Machine(), [["/srv/uploads", "ext4"]]);
  const { text } = await show(hostWithCounts(machine, { "/srv/uploads": percentUsed(50) }), { storage: {} });
  expect(text).toMatch(/^ {4}\/srv\/uploads .*\[[■-]{10,}\]$/m);
});

describe("figures", () => {
  const rootWith = (counts, details) =>
    storage([["/", "ext4", details]], { counts: { "/": percentUsed(0, counts) } });

  test("reserved blocks count as df counts them", async () => {
    const { coloured, data } = await rootWith({ blocks: 1_000_000, bfree: 50_000, bavail: 0 });
    expect(data[0]).toMatchObject({ used_ratio: 1, used_bytes: 950_000 * 4096, available_bytes: 0 });
    expect(coloured).toContain(sgr(31, "100%"));
  });

  test.each([
    [{ blocks: 100, bfree: 10, bavail: 30 }, 0.75],
    [{ blocks: 100, bfree: 10, bavail: 2 ** 64 - 5 }, 1],
    [{ blocks: 100, bfree: 200, bavail: 200 }, null],
  ])("odd counts %j give the ratio %s", async (counts, ratio) => {
    const { data, text } = await rootWith(counts);
    expect(data[0].used_ratio).toBe(ratio);
    expect(text).not.toMatch(/NaN|-\d/);
  });

  test("a filesystem of no size is hidden unless named, and then has no percentage", async () => {
    const counts = { "/": percentUsed(0, { blocks: 0, bfree: 0, bavail: 0 }) };
    expect((await storage([ROOT], { counts })).text).toBe("");
    expect((await storage([ROOT], { counts, options: { mounts: ["/"] } })).lines[2]).toMatch(/0 B +0 B +-$/);
  });

  test("the row says when inodes are running out", async () => {
    const { lines, alerts } = await storage([ROOT], { counts: { "/": percentUsed(40, { ffree: 10 }) } });
    expect(lines[2]).toMatch(/ 40% \[■+-+\] inodes 99%$/);
    expect(alerts).toEqual(["critical: / has used 99% of its inodes"]);
  });

  test("virtiofs is measured in fragments, not in its 1 MiB blocks", async () => {
    const { data, asked } = await storage([["/share", "virtiofs"]], { prepare: statThatHangs });
    expect([data[0].total_bytes, asked]).toEqual([100 * GiB, []]);
  });

  test("the real stat and the real statfs agree on the size", async () => {
    const machine = withMounts(new Machine(), [
      ["/a", "ext4"],
      ["/b", "vfat"],
    ]).directories("/a", "/b");
    const [direct, probed] = (await show(machine.host(), { storage: {} })).data;
    expect(direct.total_bytes).toBeGreaterThan(0);
    expect(probed.total_bytes).toBe(direct.total_bytes);
  });

  test("a read-only image that is always full raises no alarm", async () => {
    const { alerts, coloured } = await storage([["/", "overlay", { flags: "ro", source: "composefs" }]], {
      prepare: (machine) =>
        machine
          .program("stat", "echo 4096 100 0 0 10 0")
          .write({ "/etc/fstab": "UUID=1 / xfs defaults 0 0" }),
    });
    expect(coloured).toContain("100% [");
    expect(alerts).toEqual([]);
  });

  test("a filesystem that the kernel made read-only is an alert", async () => {
    expect((await rootWith({}, { superblock: "ro,errors=remount-ro" })).alerts).toEqual([
      "critical: / has gone read-only",
    ]);
    expect((await rootWith({}, { superblock: "rw,emergency_ro" })).lines[2]).toMatch(/ read-only$/);
    expect((await rootWith({}, { flags: "ro" })).alerts).toEqual([]);
  });
});

describe("which mounts show", () => {
  const btrfs = (point, root, flags = "rw") => [
    point,
    "btrfs",
    { device: "0:30", source: "/dev/sda2", root, flags },
  ];
  test.each([
    ["btrfs subvolumes once", [btrfs("/", "/@"), btrfs("/home", "/@home")], ["/"]],
    [
      "bind mounts once",
      [ROOT, ["/srv/data", "xfs", { device: "9:0" }], ["/www", "xfs", { device: "9:0", root: "/www" }]],
      ["/", "/srv/data"],
    ],
    ["the writable mount of an ostree disk", [btrfs("/sysroot", "/", "ro"), btrfs("/var", "/var")], ["/var"]],
    [
      "no snaps, tmpfs, overlays or firmware",
      [
        ROOT,
        ["/snap/core/1", "squashfs"],
        ["/run", "tmpfs"],
        ["/merged", "overlay"],
        ["/sys/firmware/efi/efivars", "efivarfs"],
      ],
      ["/"],
    ],
    [
      "a container's root, but not its /etc/hosts",
      [
        ["/", "overlay"],
        ["/etc/hosts", "ext4", { root: "/containers/1/hosts" }],
      ],
      ["/"],
    ],
    [
      "WSL's disks, but not its plumbing",
      [
        ROOT,
        ["/mnt/c", "9p"],
        ["/mnt/wsl/PHYSICALDRIVE1", "ext4"],
        ["/usr/lib/wsl/drivers", "9p", { flags: "ro" }],
        ["/mnt/wsl/docker-desktop/cli-tools", "iso9660", { flags: "ro" }],
      ],
      ["/", "/mnt/c", "/mnt/wsl/PHYSICALDRIVE1"],
    ],
    ["an escaped space", [["/media/My\\040Disk", "ext4"]], ["/media/My Disk"]],
    ["nothing that a later mount covers", [ROOT, ["/mnt/a", "ext4"], ["/mnt", "xfs"]], ["/", "/mnt"]],
    [
      "mounts listed before their parent",
      [["/var/log", "xfs", { parent: 21 }], ["/var", "xfs", { parent: 22 }], ROOT],
      ["/", "/var", "/var/log"],
    ],
    [
      "no other user's private FUSE mount",
      [ROOT, ["/home/x/cloud", "fuse.rclone", { superblock: "rw,user_id=54321" }]],
      ["/"],
    ],
  ])("%s", async (_, mounts, expected) => {
    const prepare = (machine) => statThatHangs(machine).write({ "/etc/hosts": "" });
    expect((await storage(mounts, { prepare })).mounts).toEqual(expected);
  });

  test("of stacked mounts, only the top one", async () => {
    const { data } = await storage([
      ["/data", "autofs"],
      ["/data", "xfs", { parent: 20 }],
      ["/data", "ext4", { parent: 21 }],
    ]);
    expect(data).toMatchObject([{ mount: "/data", fs_type: "ext4" }]);
  });

  test("a mount that we may not ask about is left out, unless it is named", async () => {
    const mounts = [ROOT, ["/secret", "vfat"], ["/etc/pve", "fuse"]];
    const prepare = (machine) =>
      machine.program("stat", "echo 'stat: /secret: Permission denied' >&2; exit 1");
    expect((await storage(mounts, { prepare })).mounts).toEqual(["/"]);
    const named = await storage(mounts, { prepare, options: { mounts: ["/secret"] } });
    expect([named.data[0].reason, named.alerts]).toEqual(["permission denied", []]);
  });

  test("Proxmox's /etc/pve is hidden, and a cloud mount's made-up inode count raises no alarm", async () => {
    const prepare = (machine) => machine.program("stat", "echo 4096 100 90 90 1000000000 0");
    const { data, alerts } = await storage(
      [
        ["/etc/pve", "fuse"],
        ["/cloud", "fuse.rclone"],
      ],
      { prepare },
    );
    expect(data).toMatchObject([{ mount: "/cloud", inodes_used_ratio: null }]);
    expect(alerts).toEqual([]);
  });

  test("odd mountinfo lines cost only themselves", async () => {
    const mountinfo =
      "junk\n1 0 8:1 / / rw - ext4  rw\n2 1 8:2 / /c rw a:1 b:2 - xfs - rw,path=C:\\Program Files\n3 1\n";
    const { mounts } = await storage([], {
      prepare: (machine) => machine.write({ "/proc/self/mountinfo": mountinfo }),
    });
    expect(mounts).toEqual(["/", "/c"]);
  });

  test("an automount point or an excluded mount is never touched, even if named", async () => {
    const mounts = [
      ROOT,
      ["/mnt/media", "autofs", { source: "systemd-1" }],
      nfs("/skip/dead"),
      ["/skip/b", "ext4"],
    ];
    for (const options of [{ exclude_prefixes: ["/skip/"] }, { mounts: ["/", "/mnt/media"] }]) {
      const { machine, asked, alerts } = await storage(mounts, { options, prepare: statThatHangs });
      expect([asked, machine.exists("/calls"), alerts]).toEqual([["/"], false, []]);
    }
  });

  test("named mounts show in their order, and one that is absent does not borrow its parent's figures", async () => {
    const options = { mounts: ["/home/", "/", "/run", "/mnt/backup"] };
    const { mounts, lines, alerts } = await storage(
      [btrfs("/", "/@"), btrfs("/home", "/@home"), ["/run", "tmpfs"]],
      { options },
    );
    expect(mounts).toEqual(["/home", "/", "/run", "/mnt/backup"]);
    expect(lines.at(-1)).toMatch(/not mounted$/);
    expect(alerts).toEqual(["warning: /mnt/backup is not mounted"]);
  });
});

describe("mounts that may hang", () => {
  test("a local disk mounted inside a dead share is not asked from our own process", async () => {
    const { asked, data } = await storage([ROOT, nfs("/dead"), ["/dead/disk", "ext4", { parent: 21 }]], {
      prepare: statThatHangs,
      timeoutMs: 300,
    });
    expect(asked).toEqual(["/"]);
    expect(data.map(({ responding }) => responding)).toEqual([true, false, false]);
  });

  test("among many shares, only the broken ones lack figures", async () => {
    const shares = Array.from({ length: 60 }, (_, index) => nfs(`/net/${index}`));
    const { data } = await storage([...shares, nfs("/net/dead"), nfs("/net/stale")], {
      prepare: statThatHangs,
      timeoutMs: 4000,
    });
    expect(data.filter(({ used_ratio }) => used_ratio === 0.5)).toHaveLength(60);
    expect(data.slice(-2).map(({ reason }) => reason)).toEqual([
      "not responding",
      "not responding: stale file handle",
    ]);
  });
});

test("a filesystem with more free than its size is not taken for healthy", async () => {
  const { report } = await storage([ROOT], { counts: { "/": percentUsed(99, { bfree: 2 ** 64 }) } });
  expect(report.gaps).toMatchObject([{ reason: "/: it reports more free space than its size" }]);
});

describe("ZFS", () => {
  const datasets = [
    ["/tank", "zfs", { source: "tank" }],
    ["/tank/media", "zfs", { source: "tank/media" }],
  ];
  const TiB = 1024 * GiB;

  test("a pool is one row, from zfs list", async () => {
    const { data } = await storage(datasets, {
      prepare: (machine) =>
        statThatHangs(machine).program("zfs", `printf 'tank\\t${6 * TiB}\\t${2 * TiB}\\n'`),
    });
    expect(data).toMatchObject([{ mount: "/tank", device: "tank", total_bytes: 8 * TiB, used_ratio: 0.75 }]);
  });

  test("a suspended pool is not responding", async () => {
    const { data } = await storage(datasets, {
      prepare: (machine) => machine.program("zfs", "exec sleep 600"),
      timeoutMs: 300,
    });
    expect(data).toMatchObject([{ mount: "/tank", responding: false }]);
  });

  test("without the zfs command, as in a container, each dataset has df's figures", async () => {
    expect((await storage(datasets, { prepare: statThatHangs })).data).toMatchObject([
      { used_ratio: 0.5 },
      { used_ratio: 0.5 },
    ]);
  });
});

test("5,000 mounts make a short table, worst first", async () => {
  const mounts = Array.from({ length: 5000 }, (_, index) => [`/mnt/${index}`, "ext4", { parent: 1 }]);
  const { lines, data, asked } = await storage(mounts, { counts: { "/mnt/4321": percentUsed(99) } });
  expect([data.length, asked.length, lines.length]).toEqual([5000, 5000, 15]);
  expect(lines[2]).toContain("/mnt/4321");
  expect(lines.at(-1)).toBe("    … and 4988 more");
});

test.each([80, 40])("at %d columns a long mount point gives way, and the percentage stays", async (width) => {
  const { lines } = await storage([["/srv/projects/customers/archive/2025/photographs", "ext4"]], { width });
  expect(lines[2]).toMatch(/^ {4}\/srv\/.*….*graphs .* 10\.0 GiB.* 10%/);
  expect(lines[2].length).toBeLessThanOrEqual(width);
});

test("no mountinfo crashes it or gets a control character through", async () => {
  const machine = new Machine().write({ "/bin/stat": null });
  const field = fc.oneof(
    fc.constantFrom("-", "/", "/a", "ext4", "zfs", "nfs", "1", "\\033[2J", "/\\015", "/\\000"),
    fc.string({ unit: "binary" }),
  );
  const shaped = fc
    .array(field, { minLength: 4, maxLength: 4 })
    .map(([a, b, c, d]) => `1 1 ${a} / /${b} rw - ${c} ${d} rw`);
  const line = fc.oneof(
    shaped,
    fc.array(field).map((fields) => fields.join(" ")),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(line), async (lines) => {
      machine.write({ "/proc/self/mountinfo": ["9 0 8:0 / / rw - ext4 a rw", ...lines].join("\n") });
      const { status, coloured } = await show(machine.host(), { storage: {} });
      expect(status).toBe("ok");
      expectHarmless(coloured);
    }),
    { numRuns: 150 },
  );
});
