import http from "node:http";
import { expect, test } from "vitest";
import { containersAtReboot } from "../../../src/checks/services/containers-at-reboot.ts";
import { listen } from "../../support/bus.ts";
import { bootedMachine } from "../../support/systemd-checks.ts";

const running = (line, more = {}) => ({
  properties: {
    ExecStart: ["a(sasb)", [[line.split(" ")[0], line.split(" "), false]]],
    ...more,
  },
});
const UNITS = {
  "default.target": {},
  "docker.socket": {},
  "docker.service": { triggers: ["docker.socket"] },
  "podman-restart.service": running("/usr/bin/podman start --all --filter restart-policy=always"),
  "db.service": running("/usr/bin/docker start -a db"),
  "other.service": running("/usr/bin/docker start -a db2"),
  "shop.service": running("/usr/bin/docker compose up", { WorkingDirectory: ["s", "/srv/shop"] }),
};

/** The engine's answers are invented. */
async function detailsOf(engine, policy, enabled, Labels = {}) {
  const files = Object.fromEntries(
    enabled.map((unit) => [`/etc/systemd/system/default.target.wants/${unit}`, ""]),
  );
  const machine = await bootedMachine(UNITS, { files });
  const server = http.createServer(({ url }, response) => {
    if (engine === "podman") response.setHeader("Libpod-Api-Version", "4.3.1");
    const inspected = { HostConfig: { RestartPolicy: { Name: policy } }, Config: { Labels } };
    const listed = [{ Id: "1", Names: ["/db"], State: "running" }];
    response.end(JSON.stringify(url.includes("/1/") ? inspected : listed));
  });
  await listen(machine, "/run/docker.sock", server);
  const { findings, returning } = await containersAtReboot(machine.host());
  expect(returning.container + findings.length).toBe(1);
  return findings.map(({ detail }) => detail).join();
}

const COMPOSED = { "com.docker.compose.project.working_dir": "/srv/shop" };

test.each([
  ["docker", "always", ["docker.service"], {}, /^$/],
  ["docker", "unless-stopped", ["docker.service"], {}, /^$/],
  ["docker", "always", ["docker.socket"], {}, /Docker itself/],
  ["docker", "no", ["docker.service", "other.service"], {}, /policy is "no"/],
  ["docker", "on-failure", ["docker.service"], {}, /clean stop/],
  ["docker", "no", ["db.service"], {}, /^$/],
  ["docker", "no", ["shop.service"], COMPOSED, /^$/],
  ["docker", "no", ["docker.service"], COMPOSED, /policy is "no"/],
  ["docker", "no", ["docker.service"], { "com.docker.swarm.task.id": "a" }, /^$/],
  ["podman", "always", [], {}, /podman-restart.service, which is not enabled/],
  ["podman", "always", ["podman-restart.service"], {}, /^$/],
  ["podman", "unless-stopped", ["podman-restart.service"], {}, /No unit starts it/],
  ["podman", "no", ["other.service"], { PODMAN_SYSTEMD_UNIT: "other.service" }, /^$/],
  ["podman", "no", [], { PODMAN_SYSTEMD_UNIT: "other.service" }, /No unit starts it/],
])("%s, policy %s, with %j enabled and labels %j", async (engine, policy, enabled, labels, expected) => {
  expect(await detailsOf(engine, policy, enabled, labels)).toMatch(expected);
});
