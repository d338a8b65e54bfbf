import { describe, expect, test } from "vitest";
import { defaultConfigText } from "../../src/config/default-config.ts";
import { SECTIONS } from "../../src/sections/index.ts";
import { HEALTHY, Machine } from "../support/machine.ts";
import { parseConfig, sgr, show, validConfig } from "../support/sections.ts";

const general = (files, options = {}) =>
  show(new Machine({ ...HEALTHY, ...files }).host(), { general_info: options });
const table = (yellow, red) => ({
  levels: [
    { min: yellow, colour: "Yellow" },
    { min: red, colour: "Red" },
  ],
});
const meminfo = (gibibytes, rest = "") => ({
  "/proc/meminfo":
    Object.entries(gibibytes)
      .map(([name, size]) => `${name}: ${size * 2 ** 20} kB\n`)
      .join("") + rest,
});
const LXC = { "/run/systemd/container": "lxc\n", "/sys/fs/cgroup/memory.max": "max\n" };

describe("load", () => {
  const OVERLOAD = { "/proc/loadavg": "9.00 8.50 8.20 9/900 1\n" };

  test("a lasting overload alerts, in the alert's colour", async () => {
    const { alerts, coloured } = await general(OVERLOAD);
    expect(alerts).toEqual(["critical: load is 9.00 on 4 cores"]);
    expect(coloured).toContain(sgr(31, "9.00"));
  });

  test.each([
    ["a burst", { "/proc/loadavg": "9.00 5.00 1.90 9/900 1\n" }],
    ["an overload that has ended", { "/proc/loadavg": "0.50 9.00 9.00 1/900 1\n" }],
    ["the load just after boot", { ...OVERLOAD, "/proc/uptime": "200.00 1.00\n" }],
    ["the host's load", { ...OVERLOAD, ...LXC, "/sys/fs/cgroup/pids.current": "40\n" }],
    ["the host's load without systemd", { ...OVERLOAD, "/proc/1/environ": "TERM=linux\0container=lxc\0" }],
    ["the host's load in another PID namespace", { ...OVERLOAD, "/proc/self/ns/pid": "" }],
  ])("%s has no alert and no alarming colour, unless the config lists levels", async (_, files) => {
    const { alerts, coloured } = await general(files);
    expect(alerts).toEqual([]);
    expect(coloured).not.toMatch(/\[3[13]m/);
    expect((await general(files, { load_avg: table(1, 2) })).alerts).toEqual([
      "critical: load is 9.00 on 4 cores",
    ]);
  });

  test("load_per_core false compares listed levels with the load itself", async () => {
    const files = { "/proc/loadavg": "3.00 3.00 3.00 3/41 1\n" };
    expect((await general(files, { load_avg: table(2, 5) })).alerts).toEqual([]);
    expect((await general(files, { load_avg: table(2, 5), load_per_core: false })).alerts).toEqual([
      "warning: load is 3.00 on 4 cores",
    ]);
  });

  test("a container's own load is compared with its quota", async () => {
    const { alerts, text } = await general({
      ...LXC,
      "/proc/loadavg": "3.00 3.00 3.00 3/41 1\n",
      "/sys/fs/cgroup/pids.current": "40\n",
      "/sys/fs/cgroup/cpu.max": "150000 100000\n",
    });
    expect(alerts).toEqual(["warning: load is 3.00 on 2 cores"]);
    expect(text).toContain("4 cores, limited to 1.50");
  });
});

describe("memory", () => {
  const FULL = { MemTotal: 100, MemAvailable: 5 };
  const balloon = (features) => ({
    ...meminfo(FULL),
    "/sys/bus/virtio/drivers/virtio_balloon/virtio2/features": features,
    "/proc/vmstat": `balloon_inflate ${60 * 2 ** 18}\nballoon_deflate ${10 * 2 ** 18}\n`,
  });

  test.each([
    ["a pool of huge pages", meminfo({ ...FULL, Hugetlb: 90 })],
    ["an old kernel's pool", meminfo({ ...FULL, Hugepagesize: 1 }, "HugePages_Total: 90\n")],
    ["a balloon that deflates on demand", balloon("0110")],
    [
      "the host's ZFS cache",
      { ...meminfo(FULL), ...LXC, "/proc/spl/kstat/zfs/arcstats": `size 4 ${2 ** 35}\n` },
    ],
    [
      "a container's busy file cache",
      {
        ...LXC,
        "/sys/fs/cgroup/memory.max": "1000",
        "/sys/fs/cgroup/memory.current": "950",
        "/sys/fs/cgroup/memory.stat": "inactive_file 0\nactive_file 700\n",
      },
    ],
  ])("%s is no shortage, unless the config lists levels", async (_, files) => {
    const { alerts, coloured } = await general(files);
    expect(alerts).toEqual([]);
    expect(coloured).not.toMatch(/\[3[13]m/);
    expect((await general(files, { memory: table(0.8, 0.9) })).alerts[0]).toMatch(/^critical: memory is 95%/);
  });

  test.each([
    ["beside a pool", meminfo({ ...FULL, Hugetlb: 40 })],
    ["beside a balloon that keeps its pages", balloon("0100")],
    [
      "under lxcfs, which passes on the host's pool",
      {
        ...meminfo({ ...FULL, Hugetlb: 90 }),
        ...LXC,
        "/proc/self/mountinfo": "9 1 0:9 /proc/meminfo /proc/meminfo rw - fuse.lxcfs lxcfs rw\n",
      },
    ],
  ])("a shortage %s alerts", async (_, files) => {
    expect((await general(files)).alerts).toEqual(["critical: memory is 95% used, 5.0 GiB left"]);
  });
});

test("the default config keeps the levels automatic, and any other word is a mistake", () => {
  const { general_info } = validConfig(defaultConfigText(SECTIONS)).sections;
  expect([general_info.load_avg.levels, general_info.memory.levels]).toEqual(["auto", "auto"]);
  expect(parseConfig({ general_info: { memory: { levels: "atuo" } } }).problems).toHaveLength(1);
});

test("an Arm server's CPU is named by its core, and not by the machine", async () => {
  const { data } = await general({
    "/proc/cpuinfo": "processor\t: 0\nCPU implementer\t: 0x41\nCPU part\t: 0xd4f\n",
    "/sys/class/dmi/id/product_name": "c8g.large\n",
  });
  expect(data.cpu.model).toBe("Neoverse-V2");
});
