import { expect, test } from "vitest";
import * as code from "../../../src/checks/network/published-databases.ts";
import { container, engine } from "../../support/engine.ts";
import { Machine } from "../../support/machine.ts";
import { sampler } from "../../support/sampled.ts";
import { socketTables } from "../../support/sockets.ts";
import { explainedText } from "../../support/why.ts";

const port = (IP, PublicPort = 15432, PrivatePort = 5432) => ({ IP, PublicPort, PrivatePort, Type: "tcp" });
const rule = (words) => ({ "/etc/ufw/user.rules": `### tuple ### ${words}\n` });

async function dockerHost({
  Ports = [port("0.0.0.0"), port("::")],
  chain = "-j RETURN",
  files,
  uid = 0,
} = {}) {
  const machine = new Machine({
    "/etc/ufw/ufw.conf": "ENABLED=yes\n",
    "/run/docker.pid": "700",
    "/proc/700/stat": "700 (dockerd) S 1",
    ...socketTables("tcp", ["0.0.0.0", 15432]),
    ...files,
  }).program("iptables", `echo '-N DOCKER-USER'; echo '-A DOCKER-USER ${chain}'`);
  await engine(machine, "/run/docker.sock", [container("db", "Up 2 days", null, { Ports })]);
  return { machine, check: sampler(machine, code, { uid }) };
}

test("a database on every address alerts until it is bound to one", async () => {
  const { machine, check } = await dockerHost({ files: rule("allow tcp 15432 0.0.0.0/0 any 10.0.0.0/8 in") });
  expect((await check.sample()).alerts).toMatchObject([
    {
      id: "firewall:db",
      message: "container db publishes PostgreSQL past the firewall",
      detail: "ufw does not guard port 15432",
    },
  ]);
  expect(await explainedText(machine, "firewall:db")).toContain("15432  to port 5432 of db");
  expect((await check.login()).alerts).toHaveLength(1);
  machine.write(socketTables("tcp", ["127.0.0.1", 15432]));
  expect((await check.login()).alerts).toEqual([]);
});

test.each([
  ["a bind to one address", { Ports: [port("127.0.0.1"), port("10.0.0.5")] }],
  ["a port that is not published", { Ports: [{ PrivatePort: 5432, Type: "tcp" }] }],
  ["a web server", { Ports: [port("0.0.0.0", 5432, 80)] }],
  ["a rule in DOCKER-USER", { chain: "! -s 10.0.0.0/8 -j DROP" }],
  ["a port that ufw opens to all", { files: rule("allow tcp 80,15000:16000 0.0.0.0/0 any 0.0.0.0/0 in") }],
  ["a Docker that leaves the firewall alone", { files: { "/etc/docker/daemon.json": '{"iptables":false}' } }],
])("it is silent for %s", async (_, settings) => {
  expect((await (await dockerHost(settings)).check.sample()).alerts).toEqual([]);
});

test.each([
  ["ufw is not on", { files: { "/etc/ufw/ufw.conf": "ENABLED=no\n" } }],
  ["Docker is not running", { files: { "/proc/700/stat": null } }],
  ["needs root", { uid: 1000 }],
])("the engine is not asked: %s", async (reason, settings) => {
  await expect((await dockerHost(settings)).check.sample()).rejects.toThrow(reason);
});
