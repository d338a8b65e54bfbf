import dbus from "dbus-next";
import { expect, test } from "vitest";
import { serve, startBus } from "../support/bus.ts";
import { Machine, NOW } from "../support/machine.ts";
import { expectHarmless, HOSTILE, show } from "../support/sections.ts";

const session = (user, minutesAgo, more = {}) => ({
  user,
  Class: "user",
  State: "active",
  TTY: "pts/0",
  RemoteHost: "203.0.113.7",
  Service: "sshd",
  Timestamp: BigInt(NOW - minutesAgo * 60_000) * 1000n,
  ...more,
});

async function withLogind(machine, sessions) {
  await startBus(machine);
  await serve(machine, "org.freedesktop.login1", ({ member, path }) => {
    if (member === "ListSessions")
      return ["a(susso)", [sessions.map(({ user }, id) => [`${id}`, 0, user, "", `/s/${id}`])]];
    const found = sessions[path.split("/").at(-1)];
    const variants = Object.entries(found).map(([name, value]) => [
      name,
      new dbus.Variant(name === "Timestamp" ? "t" : "s", value),
    ]);
    return found.State === "gone" ? "UnknownObject" : ["a{sv}", [Object.fromEntries(variants)]];
  });
  return machine;
}

function failure(user, hoursAgo) {
  const time = new Date(NOW - hoursAgo * 3_600_000).toISOString().replace(".000Z", "+00:00");
  return `${user.padEnd(8)} ssh:notty    198.51.100.9     ${time} - ${time}  (00:00)`;
}

const lastb = (rows) => `cat <<'END'\n${rows.join("\n")}\n\nbtmp begins 2026-07-15T17:00:00+00:00\nEND`;

test("people's sessions show, newest first, with the day's failed logins but none of their names", async () => {
  const machine = await withLogind(new Machine(), [
    session("root", 90, { RemoteHost: "", TTY: "tty1", Service: "login" }),
    session("pi", 5),
    session("pi", 1, { Class: "manager" }),
    session("cron", 1, { Class: "background" }),
    session("left", 1, { State: "closing" }),
    session("raced", 1, { State: "gone" }),
  ]);
  machine.program(
    "lastb",
    lastb([failure("hunter2", 1), failure("", 2), failure("root", 23), failure("root", 25)]),
  );
  const { lines, data } = await show(machine.host(), { sessions: {} });
  expect(lines.slice(1)).toEqual([
    "    Username  Location     Through  Since",
    "    pi        203.0.113.7  sshd     Wed 15 Jul 17:55",
    "    root      tty1         login    Wed 15 Jul 16:30",
    "    3 failed logins in the last day",
  ]);
  expect(JSON.stringify(data)).not.toContain("hunter2");
  const hidden = await show(machine.host(), { sessions: { hide_addresses: true } });
  expect(JSON.stringify(hidden.report)).not.toContain("203.0.113.7");
  const line = "{sessions.users}; {sessions.count}; {sessions.failed-logins}";
  expect((await show(machine.host(), { layout: [line] })).text).toBe("pi, root; 2; 3\n");
});

test("an endless btmp is read only as far as a day back, and levels alert", async () => {
  const machine = await withLogind(new Machine(), [session(HOSTILE, 1)]);
  machine.program("lastb", `yes '${failure("a", 1)}' | head -n 1200; yes '${failure("a", 30)}'`);
  const { alerts, coloured } = await show(machine.host(), { sessions: {} });
  expect(alerts).toEqual(["warning: 1200 failed logins in the last day"]);
  expectHarmless(coloured);
});

test("what a user may not read is unknown, not 0", async () => {
  const machine = await withLogind(new Machine(), []);
  machine.program("journalctl", "true");
  expect((await show(machine.host({ uid: 1000 }), { sessions: {} })).data.failed_logins).toBeNull();
  machine.program("lastb", "echo 'lastb: cannot open /var/log/btmp: Permission denied' >&2; exit 1");
  expect((await show(machine.host(), { sessions: {} })).lines.slice(1)).toEqual([
    "    nobody is logged in",
    "    failed logins are unknown: needs root",
  ]);
});

test("without logind the failed logins still show", async () => {
  const machine = new Machine().program("lastb", lastb([]));
  await startBus(machine);
  expect((await show(machine.host(), { sessions: {} })).data).toEqual({
    open: null,
    open_reason: "logind is not running",
    failed_logins: 0,
    failed_logins_reason: null,
  });
});
