// The engines' answers and the kernel's lines here are captured; see test/fixtures/README.md.

import fs from "node:fs";
import http from "node:http";
import { describe, expect, test } from "vitest";
import * as oom from "../../src/checks/machine/oom.ts";
import { listContainers } from "../../src/probes/services/containers/engine.ts";
import { findEngines } from "../../src/probes/services/containers/engines.ts";
import { readContainerSetups } from "../../src/probes/services/containers/setup.ts";
import { judge } from "../../src/report/verdict.ts";
import * as containerRules from "../../src/sections/containers/alerts.ts";
import { listen } from "../support/bus.ts";
import { captured } from "../support/captured.ts";
import { findingsOf, withKernelLog } from "../support/kernel-log.ts";
import { NOW } from "../support/machine.ts";
import { displayWith, show, validConfig } from "../support/sections.ts";
import { explained } from "../support/why.ts";

const STORED = "/var/lib/containers/storage/overlay-containers/containers.json";
const RUN_ROOT = "/run/containers/storage";
const CONFIG = { containers: {} };

/** The cache compares times with its worker's, so the clock is the real one. */
const rootOf = (machine) => machine.host({ uid: 0, now: Date.now });

const output = (name) => captured(`containers/${name}`);
const killOf = (engine, minutesAgo) =>
  output(`${engine}-kill`)
    .trim()
    .split("\n")
    .map((line) => [minutesAgo, line]);

async function realMachine() {
  const machine = withKernelLog([...killOf("docker", 9), ...killOf("podman", 5)], {
    "/proc/vmstat": "oom_kill 2\n",
    "/etc/containers/policy.json": "{}",
    [STORED]: output("podman-storage.json"),
    "/ps": output("podman-list.json"),
    "/container": output("podman-inspect.json"),
    [`${RUN_ROOT}/overlay-containers/lock`]: "",
    "/logs": "",
    "/calls": "",
  });
  machine.program("podman", `shift; echo "$1" >>${machine.path("/calls")}; cat ${machine.root}/"$1"`);
  const inspected = JSON.parse(output("docker-inspect.json"));
  const docker = http.createServer(({ url }, response) => {
    const one = inspected.find(({ Id }) => url === `/containers/${Id}/json`);
    if (url.startsWith("/containers/json")) response.end(output("docker-list.json"));
    else response.writeHead(one ? 200 : 404).end(JSON.stringify(one ?? {}));
  });
  await listen(machine, "/run/docker.sock", docker);
  return machine;
}

test("the kernel's line on a kill is named by its container, and is one alert with the engine's", async () => {
  const host = rootOf(await realMachine());
  const context = { now: NOW, display: displayWith() };
  const kills = await oom.collect((await realMachine()).host({ uid: 0 }));
  expect(oom.alerts(kills, {}, context).map(({ detail, next }) => [detail, next])).toEqual(
    ["podman", "docker"].map((engine) => [
      `in container ${engine}-greedy, at a limit of 16.0 MiB`,
      `${engine} logs --tail 50 ${engine}-greedy`,
    ]),
  );
  const lists = await Promise.all(findEngines(host).map((engine) => listContainers(host, engine)));
  const data = { containers: lists.flatMap(({ containers }) => containers), errors: [] };
  const { options } = validConfig(CONFIG).layout[0];
  const { alerts } = await judge(
    [
      { section: "memory", status: "ok", options: {}, rules: oom, data: kills },
      { section: "containers", status: "ok", options, rules: containerRules, data },
    ],
    context,
  );
  expect(alerts.map(({ message }) => message).filter((message) => message.includes("memory"))).toEqual([
    "container docker-greedy ran out of memory",
    "container podman-greedy ran out of memory",
  ]);
});

test("a container that has been removed goes by its short id", async () => {
  const machine = withKernelLog(killOf("docker", 5), { "/proc/vmstat": "oom_kill 1\n" });
  const [alert] = await findingsOf(oom, machine, displayWith());
  expect(alert.detail).toMatch(/^in container [\da-f]{12}, at/);
  expect(alert.sameAs).toBeUndefined();
});

test("each container's restart policy, labels and ports are read", async () => {
  const setups = await Promise.all(findEngines(rootOf(await realMachine())).map(readContainerSetups));
  const named = Object.fromEntries(setups.flat().map((setup) => [setup.name, setup]));
  for (const [engine, port] of Object.entries({ docker: 5432, podman: 5433 })) {
    expect(named[`${engine}-db`]).toMatchObject({
      engine,
      state: "running",
      restartPolicy: "always",
      labels: { tier: "data" },
      ports: [{ address: "127.0.0.1", port, containerPort: 5432, protocol: "tcp" }],
    });
    expect(named[`${engine}-stopped`]).toMatchObject({ state: "exited", restartPolicy: "no", ports: [] });
  }
  expect(named["open-db"].ports).toEqual([
    { address: null, port: 6379, containerPort: 6379, protocol: "tcp" },
  ]);
});

test("why asks Podman's command", async () => {
  const { text } = await explained(rootOf(await realMachine()), "container:podman-sick", CONFIG);
  expect(text.join("\n")).toMatch(/health check has failed with code 1:\n.*refused/);
});

test.each([
  ["its storage has no containers", { [STORED]: "[]" }, 0],
  ["it has no storage", { [STORED]: null }, 0],
  ["its storage has moved", { "/etc/containers/storage.conf": '[storage]\ngraphroot = "/srv/new"\n' }, 0],
  ["the user is not root", {}, 1000],
])("Podman is not run if %s", async (_, files, uid) => {
  const machine = (await realMachine()).write(files);
  const { data } = await show(machine.host({ uid }), CONFIG);
  expect(data.containers.map(({ engine }) => engine)).toEqual(Array(6).fill("docker"));
  expect(machine.read("/calls")).toBe("");
});

test("a Podman that has not run since the boot is left so, and its containers are stopped", async () => {
  const machine = await realMachine();
  fs.rmSync(machine.path(RUN_ROOT), { recursive: true });
  const [, podman] = findEngines(rootOf(machine));
  expect(await readContainerSetups(podman)).toContainEqual(
    expect.objectContaining({ name: "podman-db", state: "exited", restartPolicy: null }),
  );
  expect(machine.read("/calls")).toBe("");
});

// The worker that fills root's cache is a process of the user who runs the tests.
describe.runIf(process.getuid() === 0)("as root", () => {
  test("Podman is asked again only after a change", async () => {
    const machine = await realMachine();
    const { data } = await show(rootOf(machine), CONFIG);
    expect([data.containers.length, data.errors]).toEqual([11, []]);
    await show(rootOf(machine), CONFIG);
    await machine.settled();
    expect(machine.read("/calls").match(/ps/g)).toHaveLength(1);

    const { text } = await show(rootOf(machine.write({ "/run/libpod/exits/new": "1" })), CONFIG);
    expect(text).toContain("Podman's are as of");
    await machine.settled();
    expect(machine.read("/calls").match(/ps/g)).toHaveLength(2);
  });

  test("both engines' faults are named alike, and their healthy and stopped containers are silent", async () => {
    expect((await show(rootOf(await realMachine()), CONFIG)).alerts.sort()).toEqual([
      "critical: container docker-greedy ran out of memory",
      "critical: container docker-sick is unhealthy",
      "critical: container podman-greedy ran out of memory",
      "critical: container podman-sick is unhealthy",
      "warning: container docker-broken exited with code 3",
      "warning: container podman-broken exited with code 3",
    ]);
  });

  test("a Podman that fails is a gap, and no proof that a container is missing", async () => {
    const machine = (await realMachine()).program("podman", "echo 'Error: database is locked' >&2; exit 125");
    const { data } = await show(rootOf(machine), { containers: { names: ["podman-db"] } });
    expect([data.missing, data.errors[0]]).toEqual([undefined, "Error: database is locked"]);
  });
});

test("the failed unit of a health check goes by its container, and gives way to that one's alert", async () => {
  const host = rootOf(await realMachine());
  const data = await listContainers(host, findEngines(host).at(-1));
  const unitOf = (name) => ({
    id: `unit:${data.containers.find((each) => each.name === name).id}-5f2c.service`,
  });
  const all = [
    { id: "container:podman-sick" },
    unitOf("podman-sick"),
    unitOf("podman-db"),
    { id: "unit:a.service" },
  ];
  expect(await containerRules.addDetails(all, host, { watched: async () => [{ data }] })).toMatchObject([
    { id: "container:podman-sick" },
    { message: "the last health check of container podman-db has failed" },
    { id: "unit:a.service" },
  ]);
});

test("a program of the same name that was killed outside the container keeps its alert", async () => {
  const outside = killOf("podman", 20).map(([age, line]) => [
    age,
    line.replaceAll(/libpod-\w+\.scope/g, "app.service").replace(/(?<=pid=|process )\d+/, "7"),
  ]);
  const machine = withKernelLog([...outside, ...killOf("podman", 5)], {
    "/proc/vmstat": "oom_kill 2\n",
    [STORED]: output("podman-storage.json"),
  });
  expect((await findingsOf(oom, machine, displayWith())).map(({ sameAs, next }) => sameAs ?? next)).toEqual([
    "container:podman-greedy",
    "journalctl -e -u app.service",
  ]);
});
