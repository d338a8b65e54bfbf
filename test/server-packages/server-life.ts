// The life of a server whose packages are as Debian ships them. Each test goes on from the one before.

import { spawn } from "node:child_process";
import { setTimeout as pause } from "node:timers/promises";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { attempt, RELEASE, reboot, sample, sh, verdict } from "../lived-in/host.ts";
import { startWithPackage } from "../on-host/boot.ts";
import { copyIn, testhost } from "../on-host/host.ts";

const TRUE_AFTER_AN_UPGRADE = {
  "libraries:services": "Some packages replace a library without restarting all its users.",
  "reboot:required": "dbus asks for one, since it cannot be restarted.",
};

/** Some packages stop their service so roughly that it fails for a while. systemd's log is the witness. */
function hasReallyFailed({ id, message }) {
  const log = () => attempt(`journalctl --boot --unit '${id.replace(/^unit:/, "")}' _PID=1`).stdout;
  return message.endsWith("has failed") && log().includes("Failed with result");
}

/** Takes samples for as long as a step of work.sh lasts, and gives the alerts of them all. */
async function alertsDuring(step) {
  const command = `/root/work.sh ${step} >/root/work.log 2>&1`;
  const work = spawn("scripts/testhost", ["exec", command], { stdio: "ignore" });
  const seen = new Map();
  while (work.exitCode === null && work.signalCode === null) {
    // An upgrade of systemd hangs up on systemctl.
    await vi.waitFor(() => sample(1), { timeout: 30_000, interval: 1000 });
    for (const alert of verdict().alerts) seen.set(alert.id, alert);
    await pause(5000);
  }
  expect.soft(work.exitCode, sh("tail -n 20 /root/work.log")).toBe(0);
  return [...seen.values()].filter((alert) => !hasReallyFailed(alert));
}

/** `requests` is a script that uses the group's servers. `trueAlerts` gives the reason for each alert's id. */
export function testServerLife(group, { requests, trueAlerts, trueAfterAnUpgrade = {} }) {
  function falseOnes(alerts, alsoTrue) {
    return alerts
      .filter(({ id }) => !(id in trueAlerts || id in alsoTrue))
      .map(({ id, message, detail }) => `${id}: ${message} (${detail})`);
  }

  function expectOnlyTheTruth(alsoTrue = {}) {
    sample(3);
    const { alerts, unchecked, needs_root } = verdict();
    const missed = Object.keys(trueAlerts).filter((id) => !alerts.some((alert) => alert.id === id));
    expect
      .soft({ falseAlarms: falseOnes(alerts, alsoTrue), missed, unchecked, needs_root })
      .toEqual({ falseAlarms: [], missed: [], unchecked: [], needs_root: [] });
  }

  beforeAll(() => {
    startWithPackage(`${RELEASE}-${group}`);
    copyIn("test/server-packages/work.sh", "/root");
    sh("sysstatus install; systemctl disable --now sysstatus-sample.timer");
    attempt("systemctl is-system-running --wait");
  });
  afterAll(() => void (process.env.TESTHOST_KEEP || testhost("stop")));

  test("the first boot", () => expectOnlyTheTruth());

  test("requests and mail", () => {
    sh(`${requests}\necho hello | mail -s hello root`);
    expectOnlyTheTruth();
  });

  test.for(["restart", "reload", "jobs", "upgrade"])("during and after: %s", async (step) => {
    const alsoTrue = step === "upgrade" ? { ...TRUE_AFTER_AN_UPGRADE, ...trueAfterAnUpgrade } : {};
    expect.soft(falseOnes(await alertsDuring(step), alsoTrue)).toEqual([]);
    expectOnlyTheTruth(alsoTrue);
  });

  test("a reboot", () => {
    reboot();
    sh(requests);
    expectOnlyTheTruth();
  });
}
