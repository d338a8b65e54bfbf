// One machine runs Docker, Podman, ufw and a bond. A sample is dear, so the faults stand beside their healthy
// look-alikes in a single one. Podman's socket stays off. At the end the machine reboots, to test what was foreseen.

import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { PODMAN_LIST } from "../../src/probes/services/containers/podman-command.ts";
import { captureOutputs } from "./capture-outputs.ts";
import {
  ADD_STORAGE,
  BUILD_BOND,
  healthyContainers,
  LIST_WHAT_IS_THERE,
  PULL_CABLE,
  START_DOCKER,
  START_PODMAN,
  sickContainers,
} from "./engines.ts";
import {
  AMPLE_TIME,
  alertsOf,
  attempt,
  copyStandalone,
  install,
  report,
  sampledReport,
  sh,
  testvm,
  why,
} from "./vm.ts";

const ENGINES = ["docker", "podman"];
/** The kernel prints such bytes when a program crashes. One of them is the name of a link. */
const HEX_DUMP = "48 89 e1 5d c3 cc cc";

const OUTPUTS = {
  "docker-list.json": `node -e 'require("http").get({ socketPath: "/run/docker.sock", path: "/containers/json?all=1" }, (answer) => answer.pipe(process.stdout))'`,
  "docker-inspect.json": "docker container inspect $(docker ps --all --quiet)",
  "podman-list.json": `podman ${PODMAN_LIST.join(" ")}`,
  "podman-inspect.json": "podman container inspect $(podman ps --all --quiet)",
  "podman-storage.json": "cat /var/lib/containers/storage/overlay-containers/containers.json",
};
const LAST_KILL =
  "journalctl --dmesg --output=cat | grep -E 'oom-kill|^memory: usage|Killed process' | tail -n 4";
const BOND = "cat /proc/net/bonding/bond0";

/** Emulation can be so slow that the load, and the lack of a time server, are real. */
const withoutSlowness = ({ alerts }) => ({
  alerts: alerts.filter(({ id }) => !/^(?:load|clock|pressure):/.test(id)),
});

beforeAll(async () => {
  await testvm("start");
  await install(copyStandalone);
});

afterAll(() => testvm("stop"));

test("a whole bond is silent, and engines that were never used are not woken and get no storage", async () => {
  await sh(BUILD_BOND);
  await captureOutputs("bond", { healthy: BOND });
  const { alerts } = await report({ alerts: {}, containers: { optional: true } });
  expect(alerts.filter(({ id }) => /^(?:bond|container):/.test(id))).toEqual([]);
  await sh("test ! -e /var/lib/containers/storage/db.sql; test ! -e /run/docker.pid");
});

describe("with faults", () => {
  let sampled = null;
  /** An engine can miss a kill that comes at once. The alert is then the kernel's, with the container in its detail. */
  const alertsOnGreedy = (engine) =>
    sampled.alerts.filter(({ message, detail }) => `${message} ${detail}`.includes(`${engine}-greedy`));

  beforeAll(async () => {
    await sh(`${PULL_CABLE}\necho '${HEX_DUMP}' >/dev/kmsg`);
    await captureOutputs("bond", { sick: BOND });
    await sh(`ufw --force enable\n${START_DOCKER}`);
    await sh("docker run --detach --name open-db --publish 6379:6379 box sleep 9999999");
    await sh(START_PODMAN);
    for (const engine of ENGINES) {
      await sh(healthyContainers(engine) + sickContainers(engine));
      await captureOutputs("containers", { [`${engine}-kill`]: LAST_KILL });
    }
    await captureOutputs("containers", OUTPUTS);
    sampled = await sampledReport();
  });

  test("each trouble is one alert, and stopped containers and a database on localhost raise none", () => {
    const ofMemory = ENGINES.flatMap(alertsOnGreedy);
    expect(ofMemory.map(({ message }) => message)).toEqual(
      ENGINES.map(() => expect.stringMatching(/of memory/)),
    );
    const others = { alerts: sampled.alerts.filter((alert) => !ofMemory.includes(alert)) };
    expect(alertsOf(withoutSlowness(others)).sort()).toEqual(
      [
        ...ENGINES.flatMap((engine) => [
          `critical: container ${engine}-sick is unhealthy`,
          `warning: container ${engine}-broken exited with code 3`,
        ]),
        "warning: bond0 has 1 of 2 links up",
        "warning: container open-db publishes Redis past the firewall",
      ].sort(),
    );
    expect(JSON.stringify(sampled.alerts)).not.toMatch(/[\da-f]{64}/);
    expect(sampled).toMatchObject({ unchecked: [], needs_root: [] });
  });

  test.each(ENGINES)("%s's healthy containers are seen", (engine) => {
    const { containers } = sampled.sections.find(({ data }) => data?.containers).data;
    expect(
      containers.filter(({ name }) => [`${engine}-db`, `${engine}-stopped`].includes(name)),
    ).toMatchObject([
      { engine, state: "running" },
      { engine, exit_code: 137, out_of_memory: false },
    ]);
  });

  test("why has the logs, the limit, the port and the link", async () => {
    const evidence = await why();
    for (const engine of ENGINES) {
      expect(evidence[`container:${engine}-broken`]).toContain("no config");
      expect(evidence[`container:${engine}-sick`]).toContain("refused");
      expect(evidence[alertsOnGreedy(engine)[0].id]).toContain("16.0 MiB");
    }
    expect(evidence["bond:bond0"]).toMatch(
      /e0 carries the traffic.*\(slave e1\): link status definitely down/s,
    );
    expect(evidence["bond:bond0"]).not.toContain(HEX_DUMP);
    expect(evidence["firewall:open-db"]).toContain("6379 to port 6379 of open-db");
    await sh("test ! -e /run/podman/podman.sock");
  });
});

describe("a reboot", () => {
  const LOST = [
    "bond:bond0",
    "container:open-db",
    "container:podman-db",
    "mount:/srv/by-hand",
    "swap:/dev/vdf",
  ];
  const KEPT = ["container:docker-db", "mount:/srv/listed", "swap:/dev/vde"];

  const whatIsThere = async () => (await sh(LIST_WHAT_IS_THERE)).trim().split("\n").sort();
  const sample = (count) =>
    sh(`for _ in $(seq ${count}); do
          rm -f /run/sysstatus/cache/section-*
          systemctl start sysstatus-sample.service
        done`);

  async function rebootCheck() {
    const { stdout, exitCode } = await attempt(`sysstatus reboot-check --json ${AMPLE_TIME}`);
    // One of Debian's own timers may fire at any moment.
    const findings = JSON.parse(stdout).findings.filter(({ id }) => !id.startsWith("at-reboot:job:"));
    return { exitCode, ids: findings.map(({ id }) => id).sort() };
  }

  test("loses all that was foreseen, and nothing else", async () => {
    for (const engine of ENGINES) await sh(`${engine} kill ${engine}-sick`);
    await sh(`systemctl enable docker.service\n${ADD_STORAGE}`);
    // The network is judged only where a known manager has a config. This one is for a link that is not there.
    await sh(`mkdir -p /etc/network
      printf 'allow-hotplug uplink\\niface uplink inet dhcp\\n' >/etc/network/interfaces`);
    await sample(3);
    expect(await whatIsThere()).toEqual([...LOST, ...KEPT].sort());
    expect((await rebootCheck()).ids).toEqual(LOST.map((name) => `at-reboot:${name}`));

    await testvm("restart");
    expect(await whatIsThere()).toEqual(KEPT);
  });

  test("is followed by one alert that names what did not come back", async () => {
    await sample(2);
    const { "missing:after-reboot": evidence } = await why("missing:after-reboot");
    for (const name of ["e0 in bond0", "container open-db", "container podman-db", "/srv/by-hand"])
      expect(evidence).toContain(name);
    expect(evidence).not.toMatch(/docker-db|\/srv\/listed/);
  });

  test("stops at a line of fstab whose disk is gone, as foreseen", async () => {
    await sh(`echo 'LABEL=gone /srv/needed ext4 x-systemd.device-timeout=1' >>/etc/fstab
      echo 'LABEL=unplugged /srv/optional ext4 nofail' >>/etc/fstab`);
    expect(await rebootCheck()).toEqual({ exitCode: 2, ids: ["startup:/srv/needed"] });

    // The boot would only count as over once the wait for this disk had run out.
    await sh("sed -i /unplugged/d /etc/fstab");
    await expect(testvm("restart")).rejects.toThrow("the boot ended in emergency mode");
    // The boot before, whose fstab lacked only this line, went to its end.
    expect((await attempt("systemctl is-active multi-user.target")).stdout).toBe("inactive\n");
  });
});
