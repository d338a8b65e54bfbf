import { beforeAll, expect, inject, onTestFinished, test } from "vitest";
import { attempt, put, report, reset, sh } from "./host.ts";

const UNITS = "/etc/systemd/system";

/** Waits for the slow checks, as a monitor does. */
function alertsOf(services = { ssh: {} }) {
  const config = JSON.stringify({ alerts: {}, services });
  const { alerts } = JSON.parse(
    attempt("sysstatus -c - --json --exit-status --timeout 20000", config).stdout,
  );
  return alerts.map(({ severity, message }) => `${severity}: ${message}`);
}

const about = (pattern, alerts = alertsOf()) => alerts.filter((alert) => pattern.test(alert));

function define(name, service, unit = "") {
  const text = `[Unit]\nStartLimitIntervalSec=0\n${unit}\n[Service]\n${service}\n[Install]\nWantedBy=multi-user.target\n`;
  put(`${UNITS}/u-${name}.service`, text);
}

function removeUnits() {
  sh(
    `systemctl stop 'u-*'; find ${UNITS} -name 'u-*' -delete; systemctl daemon-reload; systemctl reset-failed`,
  );
}

beforeAll(reset);

test("the host raises nothing as it boots", () => {
  expect(inject("untouchedVerdict")).toEqual({ code: 0, stdout: "", stderr: "" });
});

test("a stopped service alerts, but not one that runs once, is skipped, has a socket or is disabled", () => {
  onTestFinished(removeUnits);
  const daemon = "ExecStart=sleep infinity";
  for (const name of ["web", "socket", "off"]) define(name, daemon);
  define("once", "Type=oneshot\nExecStart=true");
  define("unmet", daemon, "ConditionPathExists=/nowhere");
  define("skipped", `ExecCondition=false\n${daemon}`);
  put(`${UNITS}/u-socket.socket`, "[Socket]\nListenStream=/run/u-socket\n");
  sh(
    `systemctl enable --now u-web u-once u-unmet u-skipped; systemctl enable u-socket; systemctl start u-socket.socket`,
  );
  const names = ["web", "socket", "off", "once", "unmet", "skipped", "missing"];
  const listed = Object.fromEntries(names.map((name) => [`u-${name}`, {}]));
  expect(about(/ u-/, alertsOf(listed))).toEqual([]);
  sh("systemctl stop u-web");
  expect(about(/ u-/, alertsOf(listed))).toEqual(["warning: u-web is not running"]);
  const required = { required: true };
  expect(about(/ u-/, alertsOf({ "u-web": required, "u-missing": required, "u-socket": required }))).toEqual([
    "critical: u-web is not running",
    "critical: u-missing is not installed",
  ]);
});

test("a crash loop alerts while the service runs, and clean restarts do not", async () => {
  onTestFinished(removeUnits);
  // Each ends four times and then stays up, so that it is sure to be running when it is looked at.
  for (const [name, code] of [
    ["crash", 3],
    ["clean", 0],
  ]) {
    put(`/run/u-${name}`, `echo >>$0.runs; [ $(wc -l <$0.runs) -gt 4 ] || exit ${code}; exec sleep infinity`);
    define(name, `ExecStart=sh /run/u-${name}\nRestart=always\nRestartSec=0`);
  }
  sh("rm -f /run/u-*.runs; systemctl start u-crash u-clean");
  await expect.poll(() => sh("cat /run/u-*.runs | wc -l")).toBe("10\n");
  sh("journalctl --sync; rm -rf /run/sysstatus/cache");
  const atLogin = report({ alerts: {}, services: { ssh: {} } }, "--motd").alerts;
  expect(atLogin.map(({ message }) => message)).toContainEqual(expect.stringMatching(/^u-crash /));
  expect(about(/ u-/)).toEqual(["critical: u-crash keeps crashing"]);
  sh("systemctl stop u-crash; systemctl reset-failed; systemctl start u-crash");
  expect(about(/ u-/)).toEqual([]);
});

test("a replaced library alerts until its service is restarted, and code deleted from /tmp never does", () => {
  onTestFinished(removeUnits);
  const install = "cp --remove-destination /usr/lib/*/libz.so.1 /usr/lib/u-lib.so";
  define("old", "Type=exec\nEnvironment=LD_PRELOAD=/usr/lib/u-lib.so\nExecStart=sleep infinity");
  define("jit", "Type=exec\nExecStart=/tmp/u-sleep infinity");
  sh(`${install}; cp /usr/bin/sleep /tmp/u-sleep; systemctl start u-old u-jit
      until grep -q u-lib /proc/$(systemctl show --value -p MainPID u-old)/maps; do sleep 0.05; done
      rm /tmp/u-sleep; ${install}`);
  expect(about(/old libraries/)).toEqual(["warning: u-old still runs old libraries"]);
  sh("touch /run/reboot-required");
  const besideReboot = about(/old libraries/);
  sh("rm /run/reboot-required; systemctl restart u-old");
  expect([besideReboot, about(/old libraries/)]).toEqual([[], []]);
  sh("rm /usr/lib/u-lib.so");
});

test("a scheduled reboot alerts until it is cancelled", () => {
  sh("shutdown --reboot --no-wall +600");
  const scheduled = about(/scheduled/);
  sh("shutdown -c --no-wall");
  expect(scheduled).toEqual([expect.stringMatching(/^warning: a reboot is scheduled for \w{3} /)]);
  expect(about(/scheduled/)).toEqual([]);
});
