import { expect, test } from "vitest";
import { Machine } from "../support/machine.ts";
import { show } from "../support/sections.ts";

const CLIENT = `case $2 in
  "") printf 'Status\\n|- Number of jail:\\t2\\n\`- Jail list:\\tnginx, sshd\\n' ;;
  *) printf '|  |- Currently failed:\\t1\\n|  |- Total failed:\\t90\\n   |- Currently banned:\\t%s\\n   |- Total banned:\\t12\\n' \${#2} ;;
esac`;

const showWith = (script, options = {}) =>
  show(new Machine().program("fail2ban-client", script).host(), {
    fail2ban: { cache_seconds: 0, ...options },
  });

test("each jail has its bans, which are no cause for alarm", async () => {
  const { lines, data, alerts } = await showWith(CLIENT);
  expect(lines.slice(1)).toEqual([
    "    Jail   Banned  Total  Failing",
    "    nginx       5     12        1",
    "    sshd        4     12        1",
  ]);
  expect(data[1]).toEqual({
    name: "sshd",
    running: true,
    banned: 4,
    total_banned: 12,
    failed: 1,
    total_failed: 90,
  });
  expect(alerts).toEqual([]);
});

test("levels and a named jail that is missing alert", async () => {
  const { alerts } = await showWith(CLIENT, {
    jails: ["sshd", "--help"],
    levels: [{ min: 4, colour: "Red" }],
  });
  expect(alerts).toEqual([
    "critical: fail2ban has banned 4 addresses in sshd",
    "warning: fail2ban's jail --help is not running",
  ]);
});

test("its fields", async () => {
  expect((await showWith(CLIENT, { title: "", format: "{jail} {banned}/{all-banned}" })).lines).toEqual([
    "nginx 5/9",
    "sshd 4/9",
  ]);
});

test("a sum that lacks one jail's count is unknown", async () => {
  const script = CLIENT.replace("  *)", "  nginx) echo Status ;;\n  *)");
  const format = "{jail} {all-banned}";
  expect((await showWith(script, { title: "", format })).lines).toEqual(["nginx unknown", "sshd unknown"]);
  const withStopped = await showWith(CLIENT, { title: "", format, jails: ["sshd", "stopped"] });
  expect(withStopped.lines).toEqual(["sshd 4", "stopped 4"]);
});

test.each([
  ["Permission denied to socket: /run/fail2ban/fail2ban.sock, (you must be root)", "needs root"],
  [
    "Failed to access socket path: /run/fail2ban/fail2ban.sock. Is fail2ban running?",
    "fail2ban is not running",
  ],
])("%s", async (complaint, reason) => {
  const script = `echo '2026-01-01 fail2ban [1]: ERROR   ${complaint}' >&2; exit 255`;
  expect((await showWith(script)).lines[1]).toBe(`    unavailable: ${reason}`);
  expect((await showWith(script, { optional: true })).text).toBe("");
});

test.each([false, true])("a named jail alerts while fail2ban is stopped (optional: %s)", async (optional) => {
  const script = "echo 'ERROR   Failed to access socket path. Is fail2ban running?' >&2; exit 255";
  expect((await showWith(script, { jails: ["sshd"], optional })).alerts).toEqual([
    "warning: fail2ban's jail sshd is not running",
  ]);
});
