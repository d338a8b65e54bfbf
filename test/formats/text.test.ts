import { expect, test } from "vitest";
import { RUNNING, startSystemd } from "../support/bus.ts";
import { HEALTHY, Machine } from "../support/machine.ts";
import { show } from "../support/sections.ts";

/** Twelve disks, twelve sensors and ten services, all well but for what `hot` says. */
async function largeHost(hot = 40) {
  const twelve = Array.from({ length: 12 }, (_, index) => index);
  const machine = new Machine({
    ...HEALTHY,
    "/proc/self/mountinfo": twelve
      .map((n) => `${n + 9} 1 0:${n + 9} / /m${n} rw - nfs4 nas:/${n} rw\n`)
      .join(""),
    "/sys/class/hwmon/hwmon0/name": "acpitz",
    ...Object.fromEntries(
      twelve.map((n) => [`/sys/class/hwmon/hwmon0/temp${n + 1}_input`, `${n === 11 ? hot : 30 + n}000`]),
    ),
  }).program("stat", "shift 4; for mount; do echo 4096 1000 900 900 0 0; done");
  const units = "ssh cron docker nginx apache2 caddy postgresql mariadb mysql fail2ban".split(" ");
  await startSystemd(machine, Object.fromEntries(units.map((name) => [`${name}.service`, RUNNING])));
  return machine;
}

test("the default banner of a large, healthy host has 40 lines, and counts what it leaves out", async () => {
  const { lines, text, report } = await show((await largeHost()).host(), {});
  expect(lines).toHaveLength(40);
  expect(text.match(/… and \d+ more/g)).toHaveLength(3);
  expect(report.results.find(({ section }) => section === "storage").data).toHaveLength(12);
});

test("alerts come on top of that, and the rows in trouble stay", async () => {
  const { lines, text } = await show((await largeHost(90)).host(), {});
  expect(lines).toHaveLength(43);
  expect(text).toMatch(/Temperatures:\n.*90°C/);
});

test("a config that names its sections has no limit unless it sets one", async () => {
  const machine = await largeHost();
  const config = { general_info: {}, storage: {}, temperature: {}, services: {} };
  expect((await show(machine.host(), config)).text).not.toContain("more");
  expect((await show(machine.host(), { ...config, max_lines: 30 })).lines).toHaveLength(30);
  expect((await show(machine.host(), { ...config, max_lines: 1 })).text).toContain("… and 11 more");
});

test("sections that do not apply leave no trace in the default banner, but answer when asked for", async () => {
  const machine = new Machine(HEALTHY);
  const { sections } = await machine.json();
  expect(sections.map(({ name }) => name)).toEqual([
    "alerts",
    "changes",
    "general_info",
    "storage",
    "temperature",
    "services",
    "last_login",
  ]);
  expect((await machine.run(["--only", "raid"])).stdout).toBe(
    "RAID:\n    unavailable: there is no mdraid array or ZFS pool\n",
  );
});
