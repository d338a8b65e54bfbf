// A server with real services and no config of ours. The tests take the samples themselves.

import { afterAll, beforeAll, onTestFinished } from "vitest";
import { startWithPackage } from "../on-host/boot.ts";
import { attempt, put, RELEASE, sh, testhost } from "../on-host/host.ts";

export { attempt, put, RELEASE, sh };

/** The load and the memory are those of the machine that runs the tests. */
const OF_THE_OUTER_MACHINE = /^(?:load|steal|pressure|memory|swap):/;

function awaitBoot() {
  attempt("systemctl is-system-running --wait");
}

/** Boots a fresh host for this file's tests, with three healthy samples behind it. */
export function useLivedInHost() {
  beforeAll(() => {
    startWithPackage(`${RELEASE}-lived-in`);
    sh(`echo nameserver 192.0.2.53 >/etc/resolv.conf
        sysstatus install
        systemctl disable --now sysstatus-sample.timer`);
    awaitBoot();
    sample(3);
  });
  afterAll(() => void testhost("stop"));
}

/** Through the timer's own unit, so that its hardening is tested too. No time passes, so the caches are dropped. */
export function sample(count = 2) {
  sh(`for _ in $(seq ${count}); do
        rm -f /run/sysstatus/cache/section-*
        systemctl reset-failed sysstatus-sample.service 2>/dev/null || true
        systemctl start sysstatus-sample.service
      done`);
}

export function reboot() {
  testhost("restart");
  awaitBoot();
}

/** What a login would find now, without a further sample. */
export function verdict() {
  const report = JSON.parse(sh("sysstatus --json --timeout 60s"));
  return { ...report, alerts: report.alerts.filter(({ id }) => !OF_THE_OUTER_MACHINE.test(id)) };
}

export function alertsAfterSamples(count = 2) {
  sample(count);
  return verdict().alerts;
}

export function why(id) {
  return sh(`sysstatus why '${id}' --timeout 60s`);
}

/** Runs `command` now, and `undo` after the test, so that the next test meets a healthy host. */
export function change(command, undo) {
  onTestFinished(() => {
    attempt(undo);
    sample(1);
  });
  return sh(command);
}

/** Writes a unit that can be enabled, and removes it after the test. `settings` are the lines of its main section. */
export function addUnit(name, ...settings) {
  const [section, target] = { timer: ["Timer", "timers"], socket: ["Socket", "sockets"] }[
    name.split(".").at(-1)
  ] ?? ["Service", "multi-user"];
  const file = `/etc/systemd/system/${name}`;
  put(file, `[${section}]\n${settings.join("\n")}\n[Install]\nWantedBy=${target}.target\n`);
  change(
    "systemctl daemon-reload",
    `systemctl disable --now ${name}; rm ${file}; systemctl daemon-reload; systemctl reset-failed ${name}`,
  );
}
