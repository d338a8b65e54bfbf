import { expect, test } from "vitest";
import { Frames } from "../../src/host/frames.ts";
import { RUNNING, startSystemd } from "../support/bus.ts";
import { GiB, Machine } from "../support/machine.ts";
import { expectHarmless, HOSTILE, show } from "../support/sections.ts";

// Above any real process id, so that none is taken for the test's own.
const FIRST = 9_000_000;

function task(offset, name, { state = "S", parent = 1, ticks = 0, mebibytes = 0, uid = 0 } = {}) {
  const fields = [state, parent, ...Array(9).fill(0), ticks, ...Array(7).fill(0), 5, 0, mebibytes * 256];
  return {
    [`/proc/${FIRST + offset}/stat`]: `${FIRST + offset} (${name}) ${fields.join(" ")}\n`,
    [`/proc/${FIRST + offset}/status`]: `Uid:\t${uid}\t${uid}\nVmRSS:\t${mebibytes * 1024} kB\n`,
  };
}

const server = (...tasks) =>
  new Machine(
    Object.assign({ "/proc/meminfo": "MemTotal: 1048576 kB\n", "/etc/passwd": "db:x:70:70::/:\n" }, ...tasks),
  );

test("the largest show, and a share of memory alerts", async () => {
  const machine = server(
    task(1, "small", { mebibytes: 1 }),
    task(2, "postgres", { mebibytes: 850, uid: 70 }),
    task(3, "a) R (b", { mebibytes: 20, uid: 1234 }),
    task(4, "kthread"),
  );
  const { lines, alerts, data } = await show(machine.host(), { processes: { top_memory: 2, top_cpu: 0 } });
  expect(lines.slice(1)).toEqual([
    "    Process       PID  User     Memory",
    "    postgres  9000002  db    850.0 MiB",
    "    a) R (b   9000003  1234   20.0 MiB",
  ]);
  expect(alerts).toEqual(["warning: postgres uses 83% of the memory"]);
  expect(data).toMatchObject({ count: 4, zombies: 0, top: [{ cpu_cores: null }, {}] });
});

test("the busiest are those that are busy now, not those that once were", async () => {
  const machine = server(task(1, "once", { ticks: 9e6 }), task(2, "now", { ticks: 1 }));
  const frames = new Frames();
  const namesOf = async () =>
    (await show(machine.host({ frames }), { processes: {} })).data.top.map(({ name }) => name);
  expect(await namesOf()).toEqual([]);
  machine.write(task(2, "now", { ticks: 9 }));
  expect(await namesOf()).toEqual(["now"]);
});

test("zombies are counted, and their parent is named", async () => {
  const zombies = Array.from({ length: 6 }, (_, n) =>
    task(10 + n, "job", { state: "Z", parent: FIRST + (n ? 1 : 2) }),
  );
  const machine = server(task(1, "lazy"), task(2, HOSTILE, { mebibytes: 1 }), ...zombies);
  const { alerts, coloured } = await show(machine.host(), { processes: {} });
  expect(alerts).toEqual(["warning: there are 6 zombie processes, chiefly left by lazy (9000001)"]);
  expectHarmless(coloured);
  expect((await show(machine.host(), { layout: ["{processes.zombies} of {processes.total}"] })).text).toBe(
    "6 of 8\n",
  );
});

test("units have systemd's figures", async () => {
  const machine = server(task(1, "init"));
  await startSystemd(machine, {
    "db.service": { ...RUNNING, memory: GiB / 2 },
    "web.service": { ...RUNNING, memory: GiB / 4 },
    "unaccounted.service": RUNNING,
  });
  expect((await show(machine.host(), { processes: { by: "unit" } })).lines.slice(1)).toEqual([
    "    Unit     Memory  CPU",
    "    db    512.0 MiB    -",
    "    web   256.0 MiB    -",
  ]);
});
