import { describe, expect, test, vi } from "vitest";
import { TOKENS } from "../../src/fields/tokens.ts";
import { RUNNING, startSystemd } from "../support/bus.ts";
import { HEALTHY, Machine } from "../support/machine.ts";
import { hostWithCounts, percentUsed, withMounts } from "../support/mounts.ts";
import { sgr } from "../support/sections.ts";
import { render } from "../support/templates.ts";

function server(files = {}) {
  const machine = new Machine({
    ...HEALTHY,
    "/proc/uptime": "93784.5 1",
    "/proc/meminfo":
      "MemTotal: 16000000 kB\nMemFree: 1000000 kB\nMemAvailable: 8000000 kB\nSwapTotal: 2000000 kB\nSwapFree: 1510852 kB\n",
    "/proc/1/comm": "systemd\n",
    "/etc/passwd": "alexandra:x:1234:1234::/home:/bin/dash\n",
    "/var/lib/dpkg/status":
      "Status: install ok installed\n\nStatus: deinstall ok config-files\n\nStatus: hold ok installed\n",
    "/sys/class/hwmon/hwmon0/name": "coretemp",
    ...Object.fromEntries(
      [
        ["CPUTIN", 45000],
        ["max", 20000],
        ["eth0:1", 61000],
      ].flatMap(([label, value], index) => [
        [`/sys/class/hwmon/hwmon0/temp${index}_label`, label],
        [`/sys/class/hwmon/hwmon0/temp${index}_input`, String(value)],
      ]),
    ),
    "/sys/devices/system/cpu/cpu0/cpufreq/scaling_cur_freq": "1000000",
    "/sys/devices/system/cpu/cpu0/cpufreq/cpuinfo_max_freq": "2500000",
    "/sys/devices/system/cpu/cpu1/cpufreq/scaling_cur_freq": "2000000",
    "/home/docs/file": "",
    ...files,
  });
  withMounts(machine, [
    ["/", "ext4"],
    ["/home", "xfs"],
  ]).program("systemctl", "echo 'systemd 252 (252.39-1)'");
  return {
    machine,
    host: hostWithCounts(machine, { "/": percentUsed(20), "/home": percentUsed(90) }, { uid: 1234 }),
  };
}

test("ironbar has 25 tokens", () => expect(TOKENS).toHaveLength(25));

test.each([
  [
    "{memory_used} / {memory_total} GB ({memory_available} | {memory_free} | {memory_percent}%)",
    "08.2 / 16.4 GB (08.2 | 01.0 | 50.0%)",
  ],
  ["{swap_used} {swap_free} {swap_total} {swap_percent}", "00.5 01.5 02.0 24.5"],
  ["{swap_used} is {swap.used}, as is {Swap-Used}", "00.5 is 477.68 MiB, as is 477.68 MiB"],
  ["{memory_total#Mi:.0} {memory_total#k:.0} {memory_total#Gb:.0}", "15625 16384000 0131"],
  [
    "{cpu_frequency} {cpu_frequency@cpu1} {cpu_frequency#cpu0} {cpu_frequency@MAX#M:.0}",
    "1.50 2.00 1.00 2000",
  ],
  ["{temp_c} {temp_c@CPUTIN} {temp_f@CPUTIN} {temp_c@mean} {temp_c@min} {temp_c@sum}", "61 45 113 42 20 126"],
  ['{temp_c@max} {temp_c@"max"} {temp_c@"eth0:1":3} [{temp_c@nope}]', "61 20 061 []"],
  ["{disk_used#T@/:.1} / {disk_total#T@/:.1} TB ({disk_percent@/}%)", "0.0 / 0.1 TB (20%)"],
  ["{disk_used@/home#T: <5.2} TB", " 0.10 TB"],
  ["{disk_total} {disk_used:.2} {disk_free#Gi} {disk_percent} {disk_percent@max}", "215 118.11 90 55 90"],
  ["{load_average_1} | {load_average_5} | {load_average_15}", "0.93 | 0.89 | 0.88"],
  ["{uptime}, $<os.uptime>, $<os.uptime.hours>", "26:03, 1 day, 2 hours, 3 minutes, 2"],
  ["{user-name:5} {user-name-colored}{at-symbol-colored}{host-name-colored}", "alexa alexandra@web-1"],
  ["$<builtin.title> $<builtin.title_sep>", "alexandra@web-1 ---------------"],
  [
    "$<os.name> $<os.kernel_version> $<os.pkgs> $<os.initsys>",
    "Debian GNU/Linux 12 (bookworm) 6.1.0-28-amd64 2 (dpkg) systemd 252",
  ],
  [
    "$<cpu.cpu>; $<cpu.freq.current>; $<cpu.temp>; $<cpu.temp.F>",
    "Intel Core i3-3120M (4) @ 2.50 GHz; 1.00; 61°C; 141.80",
  ],
  ["$<ram.ram> $<ram.free.perc> $<ram.total(MB)>", "7.63 GiB / 15.26 GiB (50.00%) 50.00% 16384.00000"],
  ["$<disk(/).disk>", "20.00 GiB / 100.00 GiB (20.00%) - ext4"],
  [
    "$<disk(/home).used> $<disk(/home/docs).used(GiB)> $<disk(/dev/sd1).mountdir> {disk.fs@/home}",
    "90.00 GiB 90.00000 /home xfs",
  ],
  [
    "$<auto.disk>",
    "Disk (/): 20.00 GiB / 100.00 GiB (20.00%) - ext4\nDisk (/home): 90.00 GiB / 100.00 GiB (90.00%) - xfs",
  ],
  ["$<user.shell> $<user.shell.path>", "dash /bin/dash"],
  [
    "{storage.mount} of {storage.count} is at {storage.percentage}, / at {storage.percentage@/}",
    "/home of 2 is at 90%, / at 20%",
  ],
  ["$<os> $<ram.used(XB)>", "$<os> $<ram.used(XB)>"],
  ["Gone: $<disk(/nowhere).used>", null],
])("%s", async (template, expected) => expect(await render(template, server())).toBe(expected));

test("the palette is eight blocks", async () => {
  const blocks = (first) => Array.from({ length: 8 }, (_, index) => sgr(first + index, "   ")).join("");
  expect(await render("$<colors>$<builtin.colors_light>", { colour: true })).toBe(blocks(40) + blocks(100));
  expect(await render("$<colors.symbol(*)>")).toBe("* * * * * * * *");
});

test("a section's field can name a unit that the config does not list", async () => {
  const machine = new Machine();
  await startSystemd(machine, { "web.service": { ...RUNNING, memory: 2048 } });
  expect(await render("{services.status@web} {services.memory@web}", { machine })).toBe(
    "active (running) 2.0 KiB",
  );
});

test("what cannot be found out is unknown, with its reason on request", async () => {
  const machine = new Machine();
  expect(await render("Web: $<services(web).status>{?services.active@web}!{?}", { machine })).toBe(
    "Web: unknown",
  );
  expect(
    await render("{services.status@web}", { machine, config: { display: { showErrors: true } } }),
  ).toContain("unknown (there is no system bus");
});

describe("the desktop", () => {
  const LINES = [
    "WM: $<user.wm.name> $<user.wm.version>",
    "DE: $<user.de_name>",
    "$<theme.gtk.all.name>",
    "$<theme-gtk-all.icons>",
    "$<theme.gtk(3).font>",
    "Cursor: $<theme.cursor>",
  ];
  const settings =
    "gtk-theme-name=Dusk\ngtk-icon-theme-name=Dots\ngtk-font-name=Sans 10\ngtk-cursor-theme-name=Arrow\ngtk-cursor-theme-size=24\n";
  const desktop = () =>
    new Machine({
      "/home/.config/gtk-3.0/settings.ini": settings,
      "/home/.gtkrc-2.0": 'gtk-theme-name = "Dusk"',
      "/proc/77/stat": "77 (sway) S 1",
    });

  test("is unset on a server, so its lines vanish", async () => {
    const machine = desktop();
    expect(await Promise.all(LINES.map((line) => render(line, { machine })))).toEqual(LINES.map(() => null));
  });

  test("is read in a graphical session", async () => {
    const machine = desktop().program("sway", "echo sway version 1.9");
    Object.assign(machine.env, { WAYLAND_DISPLAY: "wayland-0", XDG_CURRENT_DESKTOP: "ubuntu:GNOME" });
    expect(await Promise.all(LINES.map((line) => render(line, { machine })))).toEqual([
      "WM: sway 1.9",
      "DE: GNOME",
      "Dusk [GTK2/3]",
      "Dots [GTK3]",
      "Sans 10",
      "Cursor: Arrow (24px)",
    ]);
  });
});

describe("rates", () => {
  /** Gives each file its two samples in turn, a second apart on the process's clock. */
  function sampling(samples) {
    const { host } = server();
    const read = host.files.read.bind(host.files);
    let seconds = 0;
    const clock = vi.spyOn(process, "uptime").mockImplementation(() => seconds);
    host.files.read = (path, limit) => {
      // A sample is dated before it is read, so reading the first moves the clock for the second.
      if (samples[path]?.length === 2) seconds++;
      return samples[path]?.shift() ?? read(path, limit);
    };
    return async (template) => render(template, { host }).finally(() => clock.mockRestore());
  }

  test("CPU use comes from two samples, however many placeholders ask", async () => {
    const stat = (busy0, busy1, idle) =>
      `cpu  9 9 9 9\ncpu0 ${busy0} 0 0 ${idle - busy0} 0 0 0 0\ncpu1 0 0 ${busy1} ${idle - busy1} 0 0 0 0\n`;
    const run = sampling({ "/proc/stat": [stat(0, 0, 1000), stat(85, 5, 1100)] });
    expect(await run("{cpu_usage:3}% {cpu_usage: <3}% {cpu_percent@sum} {cpu_percent@cpu1}")).toBe(
      "045%  45% 90 05",
    );
  });

  test("network rates leave out loopback and container interfaces unless they are named", async () => {
    const dev = (bytes) =>
      ["lo", "eth0", "veth1"].map((name) => `  ${name}: ${bytes} 0 0 0 0 0 0 0 ${bytes * 2} 0\n`).join("");
    const run = sampling({ "/proc/net/dev": [dev(0), dev(1_250_000)] });
    expect(await run("{net_down} / {net_up@eth0} Mbps {net_down@lo#k}")).toBe("10 / 20 Mbps 1250");
  });

  test("disk rates are in MB/s, by mount", async () => {
    const run = sampling({ "/sys/dev/block/8:1/stat": ["0 0 0 0 0 0 0", "0 0 10000 0 0 0 20000"] });
    expect(await run("{disk_read@/home:.2} / {disk_write@/home:.2}")).toBe("5.12 / 10.24");
  });
});

test("only what a template names is collected", async () => {
  const { host } = server();
  const [read, run] = [vi.spyOn(host.files, "read"), vi.spyOn(host, "run")];
  await render("{os.hostname} {memory_used}$[1,2,{cpu_percent}$<gpu>$<disk>,]", { host });
  expect(read.mock.calls.map(([path]) => path).filter((path) => /proc\/stat|dpkg|hwmon/.test(path))).toEqual(
    [],
  );
  expect([run.mock.calls, host.asked]).toEqual([[], []]);
});

test("the host, GPU and battery are worded from systeminformation's answers", async () => {
  const answers = {
    system: { manufacturer: "Acme", model: "Rack 1", version: "Default string" },
    gpus: [{ vendor: "Advanced Micro Devices, Inc.", model: "Navi 22" }],
    batteries: [{ percent: 15, isCharging: false, acConnected: false, model: "B1" }],
  };
  const machine = new Machine(
    Object.fromEntries(
      Object.entries(answers).map(([name, answer]) => [`/"${name}"`, `\x1e${JSON.stringify(answer)}`]),
    ),
  );
  machine.program("worker", `cat "${machine.root}/$(cat)"`);
  const host = machine.host({ self: [machine.path("/bin/worker")] });
  expect(await render("$<system.host>; $<gpu>; $<battery>", { host, colour: true })).toBe(
    `Acme Rack 1; AMD Navi 22; ${sgr(31, "15.00%")} [Discharging]`,
  );
});
