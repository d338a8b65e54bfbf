import { describe, expect, test, vi } from "vitest";
import { GiB, HEALTHY, Machine } from "../support/machine.ts";
import { HOSTILE, HOSTILE_CLEANED, sgr, show } from "../support/sections.ts";

const general = (files = {}, options = {}) =>
  show(new Machine({ ...HEALTHY, ...files }).host(), { general_info: options });
const meminfo = (gibibytes) => ({
  "/proc/meminfo": Object.entries(gibibytes)
    .map(([name, size]) => `${name}: ${size * 1024 * 1024} kB\n`)
    .join(""),
});

test("a healthy host", async () => {
  const { lines, data, alerts } = await general();
  expect(lines).toEqual([
    "General:",
    "    Host.....: web-1",
    "    OS.......: Debian GNU/Linux 12 (bookworm)",
    "    Kernel...: 6.1.0-28-amd64",
    "    Uptime...: 12 days, 4 hours, 15 minutes",
    "    Load.....: 0.93 (1m), 0.89 (5m), 0.88 (15m)",
    "    Memory...: 2.9 GiB used, 9.5 GiB available, 12.4 GiB total",
    "    CPU......: Intel Core i3-3120M, 4 cores, 1422 MHz",
  ]);
  expect(data).toMatchObject({
    uptime_seconds: 1052100.42,
    load: [0.93, 0.89, 0.88],
    swap: { total_bytes: 0, used_bytes: 0 },
  });
  expect(alerts).toEqual([]);
});

test("load is compared per core, memory as a share, and frequency in MHz without an alert", async () => {
  const { coloured, alerts } = await general(
    {
      "/proc/loadavg": "8.00 4.00 3.99 1/1 1",
      ...meminfo({ MemTotal: 10, MemAvailable: 2, SwapTotal: 4, SwapFree: 1 }),
    },
    {
      load_avg: {
        levels: [
          { min: 1, colour: "Yellow" },
          { min: 2, colour: "Red" },
        ],
      },
      cpu_frequency: { levels: [{ min: 1400, colour: "Red" }] },
    },
  );
  expect(coloured).toContain(`${sgr(31, "8.00")} (1m), ${sgr(33, "4.00")} (5m), ${sgr(32, "3.99")} (15m)`);
  expect(coloured).toContain(`${sgr(33, "8.0 GiB")} used`);
  expect(coloured).toContain(sgr(31, "1422 MHz"));
  expect(coloured).toContain(": 3.0 GiB used, 4.0 GiB total");
  expect(alerts).toEqual(["critical: load is 8.00 on 4 cores", "warning: memory is 80% used, 2.0 GiB left"]);
});

test("what cannot be read is unknown, never 0", async () => {
  const { data, lines } = await show(new Machine().host(), { general_info: {} });
  expect(data).toMatchObject({
    uptime_seconds: null,
    load: [null, null, null],
    memory: { total_bytes: null },
    cpu: { cores: null },
  });
  expect(lines.slice(1).map((line) => line.split(": ")[1])).toEqual(Array(7).fill("unknown"));
});

test("a hostile host name is shown as harmless text", async () => {
  expect((await general({ "/proc/sys/kernel/hostname": HOSTILE })).text).toContain(HOSTILE_CLEANED);
});

describe("memory", () => {
  const arc = { "/proc/spl/kstat/zfs/arcstats": `c_min 4 ${GiB}\ndata_size 4 1\nsize 4 ${15 * GiB}\n` };
  const host64 = meminfo({ MemTotal: 64, MemAvailable: 60 });
  const MiB = GiB / 1024;
  test.each([
    [
      "the ZFS cache above its floor is not used",
      { ...meminfo({ MemTotal: 32, MemAvailable: 8 }), ...arc },
      32 * GiB,
      10 * GiB,
    ],
    [
      "the host's ZFS cache is no part of a container",
      { ...meminfo({ MemTotal: 32, MemAvailable: 8 }), ...arc, "/run/systemd/container": "lxc" },
      32 * GiB,
      24 * GiB,
    ],
    [
      "a container shows its limit, without idle file cache",
      {
        ...host64,
        "/sys/fs/cgroup/memory.max": `${512 * MiB}`,
        "/sys/fs/cgroup/memory.current": `${500 * MiB}`,
        "/sys/fs/cgroup/memory.stat": `active_file 5\ninactive_file ${400 * MiB}\n`,
      },
      512 * MiB,
      100 * MiB,
    ],
    [
      "cgroup v1 too",
      {
        ...host64,
        "/sys/fs/cgroup/memory/memory.limit_in_bytes": `${GiB}`,
        "/sys/fs/cgroup/memory/memory.usage_in_bytes": `${MiB}`,
      },
      GiB,
      MiB,
    ],
    [
      "and a container that shares the host's cgroup namespace",
      {
        ...host64,
        "/.dockerenv": "",
        "/proc/1/cgroup": "0::/docker/abc\n",
        "/sys/fs/cgroup/docker/abc/memory.max": `${GiB}`,
        "/sys/fs/cgroup/docker/abc/memory.current": `${MiB}`,
      },
      GiB,
      MiB,
    ],
    ["no limit is no limit", { ...host64, "/sys/fs/cgroup/memory.max": "max" }, 64 * GiB, 4 * GiB],
    [
      "a login session's limit is not the machine's",
      {
        ...host64,
        "/proc/self/cgroup": "0::/user.slice\n",
        "/sys/fs/cgroup/user.slice/memory.max": `${GiB}`,
      },
      64 * GiB,
      4 * GiB,
    ],
    [
      "MemAvailable above the total falls back to MemFree",
      meminfo({ MemTotal: 2, MemFree: 1, MemAvailable: 50 }),
      2 * GiB,
      GiB,
    ],
    [
      "an old kernel has no MemAvailable",
      meminfo({ MemTotal: 8, MemFree: 1, Buffers: 1, Cached: 2 }),
      8 * GiB,
      4 * GiB,
    ],
  ])("%s", async (_, files, total, used) => {
    const { memory } = (await general(files)).data;
    expect(memory).toMatchObject({ total_bytes: total, used_bytes: used, available_bytes: total - used });
  });
});

describe("CPU", () => {
  test("an ARM board is named by its model, and no frequency is invented", async () => {
    const { text } = await general({
      "/proc/cpuinfo": "processor\t: 0\nBogoMIPS\t: 108.00\n",
      "/sys/firmware/devicetree/base/model": "Raspberry Pi 4 Model B Rev 1.4\0",
    });
    expect(text).toContain("CPU......: Raspberry Pi 4 Model B Rev 1.4, 4 cores\n");
  });

  test("offline CPUs are not counted, and cpufreq beats /proc/cpuinfo", async () => {
    const { data } = await general({
      "/sys/devices/system/cpu/online": "1,4-7\n",
      "/sys/devices/system/cpu/cpu1/cpufreq/scaling_cur_freq": "800000\n",
    });
    expect(data.cpu).toMatchObject({ cores: 5, frequency_mhz: 800 });
  });

  test("256 CPUs cost no more reads than 4", async () => {
    const readsFor = async (online) => {
      const host = new Machine({ ...HEALTHY, "/sys/devices/system/cpu/online": online }).host();
      const read = vi.spyOn(host.files, "read");
      const { data } = await show(host, { general_info: {} });
      return [data.cpu.cores, read.mock.calls.length];
    };
    expect(await readsFor("0-255")).toEqual([256, (await readsFor("0-3"))[1]]);
  });
});

test("memory and load that cannot be read count as unchecked", async () => {
  const { report } = await general({ "/proc/meminfo": null, "/proc/loadavg": null });
  expect(report.gaps.map(({ reason }) => reason)).toEqual(["memory and swap are unknown", "load is unknown"]);
  expect((await general()).report.gaps).toEqual([]);
});
