import fs from "node:fs";
import { expect, test } from "vitest";
import { HEALTHY, isAlive, Machine } from "../support/machine.ts";

const COUNT = 'echo run >>"$HOME/runs"; while [ -e "$HOME/hold" ]; do sleep 0.02; done; cat "$HOME/sky"';

function weather(more = {}) {
  const machine = new Machine({ ...HEALTHY, "/home/sky": "sunny\n" });
  return machine.config({ command: { key: "Sky", run: COUNT, cache_seconds: 600, ...more } });
}

const runs = (machine) =>
  machine.exists("/home/runs") ? machine.read("/home/runs").split("\n").length - 1 : 0;
const entryFile = (machine) => machine.cacheFiles().find((name) => /section-\w+$/.test(name));

async function age(machine, seconds) {
  await machine.settled();
  const entry = JSON.parse(machine.read(entryFile(machine)));
  for (const attempt of [entry.result, entry.failure]) if (attempt) attempt.at -= seconds * 1000;
  machine.write({ [entryFile(machine)]: JSON.stringify(entry) });
}

test("a fresh result is shown without running anything, from a private file", async () => {
  const machine = weather();
  expect((await machine.run()).stdout).toBe("Sky...: sunny\n");
  machine.write({ "/home/sky": "rain\n" });
  expect((await machine.run(["--motd", "--pipe"])).stdout).toBe("Sky...: sunny\n");
  expect(runs(machine)).toBe(1);
  expect(fs.statSync(machine.path(entryFile(machine))).mode & 0o777).toBe(0o600);
  expect(fs.statSync(machine.path("/cache/sysstatus")).mode & 0o777).toBe(0o700);
  expect((await machine.json()).sections[0]).toMatchObject({
    stale: false,
    collected_at: expect.stringMatching(/Z$/),
  });
});

test("an old result is shown at once with its age, while one process refreshes it", async () => {
  const machine = weather();
  await machine.run();
  await age(machine, 7300);
  machine.write({ "/home/sky": "rain\n", "/home/hold": "" });
  const results = await Promise.all(Array.from({ length: 8 }, () => machine.run()));
  expect(new Set(results.map(({ stdout }) => stdout))).toEqual(
    new Set(["Sky...: sunny\n(as of 2 hours ago)\n"]),
  );
  machine.write({ "/home/hold": null });
  await machine.settled();
  expect(runs(machine)).toBe(2);
  expect((await machine.run()).stdout).toBe("Sky...: rain\n");
});

test("a login does not wait even for the first result", async () => {
  const machine = weather().write({ "/home/hold": "" });
  const { stdout } = await machine.run(["--motd", "--pipe", "--timeout", "600000"]);
  expect(stdout).toBe("Sky: being checked in the background\n");
  machine.write({ "/home/hold": null });
  await machine.settled();
  expect((await machine.run(["--motd", "--pipe"])).stdout).toBe("Sky...: sunny\n");
});

test("a refresh outlives the deadline, and one that was killed is replaced", async () => {
  const machine = weather().write({ "/home/hold": "" });
  expect((await machine.run(["--exit-status", "--timeout", "2000"])).code).toBe(3);
  await expect.poll(() => runs(machine), { timeout: 20_000 }).toBe(1);
  const [worker] = machine.workers();
  process.kill(worker, "SIGKILL");
  await expect.poll(() => isAlive(worker)).toBe(false);
  machine.write({ "/home/hold": null });
  expect((await machine.run()).stdout).toBe("Sky...: sunny\n");
});

test("a run that waits for a worker which dies starts another", async () => {
  const machine = weather().write({ "/home/hold": "" });
  const waiting = machine.run();
  await expect.poll(() => runs(machine), { timeout: 20_000 }).toBe(1);
  // The job's file names the run itself until its worker has started.
  const isWorker = (pid) => fs.readFileSync(`/proc/${pid}/cmdline`, "utf8").includes("--worker");
  await expect.poll(() => machine.workers().some(isWorker), { timeout: 20_000 }).toBe(true);
  process.kill(machine.workers()[0], "SIGKILL");
  machine.write({ "/home/hold": null });
  expect((await waiting).stdout).toBe("Sky...: sunny\n");
  expect(runs(machine)).toBe(2);
});

test("a failed refresh keeps the result, says why, and is not tried again at once", async () => {
  const machine = weather();
  await machine.run();
  await age(machine, 700);
  await machine.write({ "/home/sky": null }).run();
  await machine.settled();
  expect((await machine.run(["--width", "200"])).stdout).toMatch(
    /^Sky\.\.\.: sunny\n\(as of 11 minutes ago; the last refresh failed: cat: .*No such file/,
  );
  await machine.settled();
  expect(runs(machine)).toBe(2);
});

test("an alert from an old result carries its age", async () => {
  const machine = weather({ levels: [{ min: 30, colour: "Red" }] }).write({ "/home/sky": "35\n" });
  await machine.run();
  await age(machine, 7300);
  expect((await machine.json()).alerts[0].message).toBe("Sky is at 35 (as of 2 hours ago)");
});

test.each([
  ["a damaged cache", (machine) => machine.write({ [entryFile(machine)]: '{"key":' })],
  ["a result from the future", (machine) => age(machine, -9000)],
  [
    "another command",
    (machine) => machine.config({ command: { key: "Sky", run: `${COUNT};`, cache_seconds: 600 } }),
  ],
])("%s is not shown", async (_, spoil) => {
  const machine = weather();
  await machine.run();
  await machine.settled();
  await spoil(machine.write({ "/home/sky": "rain\n" }));
  expect((await machine.run()).stdout).toBe("Sky...: rain\n");
});

test("any section can be cached, and its template fields too", async () => {
  const machine = new Machine(HEALTHY).config({ general_info: { cache_seconds: 600 } });
  expect((await machine.run()).stdout).toContain("web-1");
  machine.write({ "/proc/sys/kernel/hostname": "web-2" });
  expect((await machine.run(["-m", "{general_info.host}"])).stdout).toBe("web-1\n");
});

test("monitoring waits for a new result, and is not reassured by an old one", async () => {
  const machine = weather({ levels: [{ min: 30, colour: "Red" }] }).write({ "/home/sky": "5\n" });
  const exitCodeAfter = async (sky) => {
    await age(machine, 700);
    return (await machine.write({ "/home/sky": sky }).run(["--exit-status"])).code;
  };
  await machine.run();
  expect([await exitCodeAfter("35\n"), await exitCodeAfter("5\n"), await exitCodeAfter(null)]).toEqual([
    2, 0, 3,
  ]);
});
