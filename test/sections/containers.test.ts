import http from "node:http";
import { expect, test } from "vitest";
import { listen } from "../support/bus.ts";
import { container, engine } from "../support/engine.ts";
import { Machine, NOW } from "../support/machine.ts";
import { expectHarmless, HOSTILE, sgr, show } from "../support/sections.ts";

const DOCKER = "/run/docker.sock";
const PODMAN = "/run/podman/podman.sock";
const CONFIG = { containers: {} };

test("containers are grouped by project, and only trouble alerts", async () => {
  const machine = new Machine();
  await engine(machine, DOCKER, [
    container("once", "Exited (0) 3 days ago"),
    container("shop-web", "Up 2 hours (unhealthy)", "shop"),
    container("blog", "Restarting (1) 2 seconds ago", "blog"),
    container("shop-db", "Up 2 hours (healthy)", "shop"),
    container("job", "Exited (2) 1 hour ago"),
    container("stopped", "Exited (137) 1 hour ago"),
    container("greedy", "Exited (137) 1 hour ago", null, { oom: true }),
  ]);
  const { lines, alerts, coloured, data } = await show(machine.host(), CONFIG);
  expect(lines.slice(1)).toEqual([
    "    Project  Container  Status",
    "    blog     blog       Restarting (1) 2 seconds ago",
    "    shop     shop-db    Up 2 hours (healthy)",
    "             shop-web   Up 2 hours (unhealthy)",
    "    -        greedy     Exited (137) 1 hour ago (out of memory)",
    "    -        job        Exited (2) 1 hour ago",
    "    -        once       Exited (0) 3 days ago",
    "    -        stopped    Exited (137) 1 hour ago",
  ]);
  expect(alerts).toEqual([
    "critical: container shop-web is unhealthy",
    "critical: container greedy ran out of memory",
    "warning: container blog keeps restarting",
    "warning: container job exited with code 2",
  ]);
  expect(coloured).toContain(sgr(2, "Exited (0) 3 days ago"));
  expect(data.containers[2]).toMatchObject({
    engine: "docker",
    project: "shop",
    health: "unhealthy",
    exit_code: null,
  });
  expect((await show(machine.host(), { containers: { exclude: ["shop", "*o*", "greedy"] } })).alerts).toEqual(
    [],
  );
  const line = "{containers.running} of {containers.count}, {containers.name}, {containers.health@shop-db}";
  expect((await show(machine.host(), { layout: [line] })).text).toBe("2 of 7, shop-web, healthy\n");
});

async function resultOf(containers) {
  const machine = new Machine();
  await engine(machine, DOCKER, containers);
  return show(machine.host(), CONFIG);
}

test("what ended two weeks ago is no news, and is not looked into", async () => {
  const { alerts, data } = await resultOf([
    container("recent", "Exited (1) 13 days ago"),
    container("old", "Exited (1) 2 weeks ago"),
    container("unborn", "Created", null, { Created: NOW / 1000 - 20 * 86_400, error: "no such file" }),
    ...Array.from({ length: 120 }, (_, n) =>
      container(`j${n}`, "Exited (137) 5 months ago", null, { oom: true }),
    ),
  ]);
  expect([alerts, data.errors]).toEqual([["warning: container recent exited with code 1"], []]);
});

test("of an orchestrator's tasks only the latest in each slot is judged, and a quick succession is a crash loop", async () => {
  const task = (name, status, Created) =>
    container(name, status, null, {
      Created,
      Labels: { "com.docker.swarm.service.name": name.split(".")[0] },
    });
  const Labels = { "io.kubernetes.pod.uid": "u", "io.kubernetes.container.name": "dns" };
  const { alerts } = await resultOf([
    task("web.1.a", "Exited (255) 2 hours ago", 1),
    task("web.1.b", "Up 2 hours", 2),
    task("web.2.c", "Exited (1) 2 hours ago", 1),
    task("web.2.d", "Exited (2) 1 hour ago", 2),
    ...[1, 2, 3].map((n) => task(`api.1.e${n}`, "Exited (1) 20 seconds ago", n)),
    task("api.1.f", "Up 2 seconds", 4),
    container("k8s_dns_0", "Exited (255) 3 days ago", null, { Labels }),
    container("k8s_dns_1", "Up 3 days", null, { Labels }),
  ]);
  expect(alerts).toEqual([
    "warning: container api.1.f keeps restarting",
    "warning: container web.2.d exited with code 2",
  ]);
});

test("both engines are asked, and Podman's health is found although its list has none", async () => {
  const machine = new Machine();
  await engine(machine, DOCKER, [container("a", "Up 1 hour")]);
  const pods = [container("b", "Up 4 days", null, { health: "unhealthy" }), container("c", "Up 4 days")];
  await engine(machine, PODMAN, pods, { "Libpod-Api-Version": "4.3.1" });
  const { data, text } = await show(machine.link("/var/run", machine.path("/run")).host(), CONFIG);
  expect(data.containers.map(({ engine, health }) => [engine, health])).toEqual([
    ["docker", null],
    ["podman", "unhealthy"],
    ["podman", null],
  ]);
  expect(text).toContain("Up 4 days (unhealthy)");
});

test("a socket that never answers times out, and costs the other engine nothing", async () => {
  const machine = new Machine();
  await listen(machine, DOCKER);
  expect(await show(machine.host({ timeoutMs: 1000 }), { containers: { optional: true } })).toMatchObject({
    status: "timeout",
    reason: `no answer from ${machine.path(DOCKER)}`,
  });
  await engine(machine, PODMAN, [container("b", "Up 1 hour")]);
  const { text, report } = await show(machine.host({ timeoutMs: 1500 }), CONFIG);
  expect(text).toContain("Up 1 hour");
  expect(report.gaps).toHaveLength(1);
});

test.each([
  [500, '{"message": "out of inodes"}', "answered: out of inodes"],
  [200, "<html>", "did not answer with a list of containers"],
])("HTTP %i with %s is explained", async (status, body, reason) => {
  const machine = new Machine();
  await listen(
    machine,
    DOCKER,
    http.createServer((_, response) => response.writeHead(status).end(body)),
  );
  expect((await show(machine.host(), CONFIG)).reason).toContain(reason);
});

test("odd entries and hostile names are harmless, and long lists show the worst", async () => {
  const machine = new Machine();
  const many = Array.from({ length: 500 }, (_, index) => container(`c${index}`, "Up 1 hour"));
  await engine(machine, DOCKER, [
    ...many,
    { Names: 7, State: "running" },
    container(HOSTILE, "Dead", HOSTILE),
  ]);
  const { coloured, lines } = await show(machine.host(), CONFIG);
  expectHarmless(coloured);
  expect([lines[2].endsWith("Dead"), lines.at(-1)]).toEqual([true, "    … and 490 more"]);
});

test("a stopped Docker is not woken through its socket", async () => {
  const machine = new Machine({ "/lib/systemd/system/docker.socket": "" }).directories("/run/systemd/system");
  let connections = 0;
  (await engine(machine, DOCKER, [])).on("connection", () => connections++);
  expect([(await show(machine.host(), CONFIG)).reason, connections]).toEqual(["Docker is stopped", 0]);
  machine.link("/run/systemd/units/invocation:docker.service", "4567");
  expect((await show(machine.host(), CONFIG)).text).toBe("Containers:\n    none\n");
});

test("DOCKER_HOST and sockets name another socket", async () => {
  const machine = new Machine();
  await engine(machine, "/other.sock", [container("a", "Up 1 hour")]);
  const sockets = [machine.path("/other.sock")];
  expect((await show(machine.host(), { containers: { sockets } })).data.containers).toHaveLength(1);
  machine.env.DOCKER_HOST = `unix://${sockets[0]}`;
  expect((await show(machine.host(), CONFIG)).data.containers).toHaveLength(1);
});

test("a crash loop and a failed start are told from a fresh start", async () => {
  const machine = new Machine();
  await engine(machine, DOCKER, [
    container("fresh", "Up 3 seconds", null, { restarts: 0 }),
    container("looping", "Up Less than a second", null, { restarts: 11 }),
    container("recovered", "Up 3 days", null, { restarts: 11 }),
    container("unstarted", "Created", null, { error: "port is already allocated" }),
    container("unused", "Created", null, { error: "" }),
  ]);
  const { alerts, text } = await show(machine.host(), CONFIG);
  expect(alerts).toEqual([
    "warning: container looping keeps restarting",
    "warning: container unstarted could not start",
  ]);
  expect(text).toMatch(/second \(11 restarts\)\n.*\n.*Created \(port is already allocated\)/);
});

test("an unhealthy container is critical even while it restarts", async () => {
  const machine = new Machine();
  await engine(machine, DOCKER, [container("a", "Up 40 seconds (unhealthy)", null, { restarts: 3 })]);
  expect((await show(machine.host(), CONFIG)).alerts).toEqual(["critical: container a is unhealthy"]);
});
