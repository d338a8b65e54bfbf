import { expect, test } from "vitest";
import * as check from "../../../src/checks/services/frozen-services.ts";
import { RUNNING } from "../../support/bus.ts";
import { appProcesses, sampledByRoot } from "../../support/running-services.ts";

const FROZEN = ["warning: app is frozen"];
const tcp = (queued) => ({
  "/proc/net/tcp": `sl\n 0: 00000000:0050 00000000:0000 0A 00000000:${queued.toString(16)} 00:0 0 0 0 4242 1\n`,
});

function withApp(processes, { main = 70, queued = 0 } = {}) {
  const units = { "app.service": { ...RUNNING, properties: { MainPID: ["u", main] } } };
  return sampledByRoot(check, units, { files: { ...appProcesses(...processes), ...tcp(queued) } });
}

test.each([
  ["the main process", [{ state: "T" }, {}], 70, FROZEN],
  ["the oldest process, where none is the main one", [{ state: "T" }, {}], 0, FROZEN],
  ["only a child", [{}, { state: "T" }], 70, []],
])("a signal has stopped %s", async (_, processes, main, expected) => {
  const { machine, sample, login } = await withApp(processes, { main });
  expect([(await sample()).messages, (await sample()).messages]).toEqual([[], expected]);
  machine.write(appProcesses({}, {}));
  expect((await login()).messages).toEqual([]);
});

test("a debugger alerts only once the process has stood still for long", async () => {
  const { machine, sample } = await withApp([{ state: "t" }]);
  await sample();
  expect((await sample({ minutesLater: 1 })).messages).toEqual([]);
  machine.write(appProcesses({ state: "t", ticks: 9 }));
  expect([(await sample()).messages, (await sample()).messages]).toEqual([[], FROZEN]);
});

test.each([
  ["is full twice", [129, 129], ["warning: app is not accepting connections"]],
  ["is full once", [0, 129], []],
  ["has room", [100, 100], []],
])("a queue that %s", async (_, lengths, expected) => {
  const { machine, sample } = await withApp([{}]);
  machine.link("/proc/70/fd/3", "socket:[4242]");
  const results = [];
  for (const queued of lengths) {
    machine
      .write(tcp(queued))
      .program("ss", `echo 'LISTEN ${queued} 128 0.0.0.0:80 0.0.0.0:* ino:4242 sk:1'`);
    results.push((await sample()).messages);
  }
  expect(results).toEqual([[], expected]);
});

test("a user's own queue is passed over, and a service's is unknown without ss", async () => {
  const { machine, twice } = await withApp([{}], { queued: 129 });
  expect(await twice()).toMatchObject({ messages: [], unknowns: [] });
  machine.link("/proc/70/fd/3", "socket:[4242]");
  expect(await twice()).toMatchObject({
    messages: [],
    unknowns: [expect.stringContaining("listening ports: ss")],
  });
});

test("the full queue of a user's cron job is not the service's", async () => {
  const { machine, sample } = await withApp([{}], { queued: 129 });
  machine
    .link("/proc/70/fd/3", "socket:[4242]")
    .program("ss", "echo 'LISTEN 129 128 0.0.0.0:80 0.0.0.0:* ino:4242'");
  await sample();
  expect((await sample()).messages).toHaveLength(1);
  machine.write({ "/proc/70/loginuid": "1000" });
  expect((await sample()).messages).toEqual([]);
});
