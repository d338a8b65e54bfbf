import { afterAll, beforeAll, expect, test } from "vitest";
import { attempt, CONFIG, copyIn, login, plain, put, reset, sh } from "./host.ts";

const PLUGINS = "/usr/lib/nagios/plugins";

// These come from monitoring-plugins-basic on the machine that runs the tests.
beforeAll(() => {
  for (const name of ["check_procs", "check_file_age", "utils.pm"]) copyIn(`${PLUGINS}/${name}`, PLUGINS);
  sh("touch /var/tmp/new.tar; touch -d '3 days ago' /var/tmp/old.tar");
});
afterAll(() => {
  sh("rm -r /usr/lib/nagios /var/tmp/new.tar /var/tmp/old.tar");
  reset();
});

test("the monitoring plugins work as they are, by name or by path", () => {
  const commands = {
    Init: "check_procs -c 1: -C systemd",
    Absent: `${PLUGINS}/check_procs -c 1: -C no-such-daemon`,
    Misused: "check_procs --no-such-flag",
    New: "check_file_age -w 3600 -c 604800 /var/tmp/new.tar",
    Old: "check_file_age -w 3600 -c 604800 /var/tmp/old.tar",
    Lost: "check_file_age /var/tmp/lost.tar",
  };
  const checks = Object.fromEntries(Object.entries(commands).map(([name, run]) => [name, { run }]));
  put(CONFIG, { layout: [], checks });
  const { alerts, unchecked } = JSON.parse(sh("sysstatus --json --timeout 20000"));
  expect(alerts.map(({ severity, message }) => `${severity} ${message}`)).toEqual([
    "critical Absent: PROCS CRITICAL: 0 processes with command name 'no-such-daemon'",
    "critical Lost: FILE_AGE CRITICAL: File not found - /var/tmp/lost.tar",
    expect.stringMatching(/^warning Old: FILE_AGE WARNING: \S+ is \d+ seconds old and 0 bytes$/),
  ]);
  expect(unchecked.map(({ section }) => section)).toEqual(["Misused"]);
});

test("a check shows at a login, and why gives a command that works", () => {
  put(CONFIG, { timeout_ms: 3000, checks: { Daemon: { run: "check_procs -c 1: -C no-such-daemon" } } });
  sh("sysstatus install --no-timer");
  expect(plain(login())).toContain("✖ Daemon: PROCS CRITICAL: 0 processes");
  const [, next] = /Next: (.*)/.exec(sh("sysstatus why check:Daemon"));
  expect(attempt(next)).toMatchObject({ code: 2, stdout: expect.stringContaining("PROCS CRITICAL") });
});
