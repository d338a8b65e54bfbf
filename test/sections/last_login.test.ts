import { execFileSync } from "node:child_process";
import fs from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseSince } from "../../src/config/times.ts";
import { parseLastLine } from "../../src/probes/machine/last-line.ts";
import { Machine, NOW } from "../support/machine.ts";
import { expectHarmless, HOSTILE, sgr, show } from "../support/sections.ts";
import { boot, login, logout, record, shutdown, withWtmp } from "../support/wtmp.ts";

const at = (day, time) => `2026-07-${day}T${time}:00Z`;
const logins = (machine, options = {}, settings = {}) =>
  show(machine.host(settings), { last_login: options });
const printing = (text) => {
  const machine = new Machine({ "/output": text });
  return machine.program("last", `cat ${machine.path("/output")}`);
};

describe("with the real last", () => {
  const history = () =>
    withWtmp(new Machine(), [
      boot(at(10, "08:00")),
      login(at(10, "09:00"), "root", "pts/0", "192.0.2.1"),
      boot(at(11, "08:00")),
      login(at(11, "09:00"), "pi", "pts/0", "192.0.2.2"),
      shutdown(at(11, "10:00")),
      boot(at(12, "08:00")),
      login(at(14, "21:59"), "root", "tty1"),
      logout(at(14, "23:08"), "tty1"),
      login(at(15, "17:21"), "pi", "pts/1", "203.0.113.7"),
    ]);

  test("everybody's logins, newest first, with each kind of ending and no reboot rows", async () => {
    const { lines, data } = await logins(history());
    expect(lines).toEqual([
      "Logins:",
      "    Username  Location     Start             End",
      "    pi        203.0.113.7  Wed 15 Jul 17:21  gone - no logout",
      "    root      tty1         Tue 14 Jul 21:59  23:08 (1h 9m)",
      "    pi        192.0.2.2    Sat 11 Jul 09:00  down",
      "    root      192.0.2.1    Fri 10 Jul 09:00  crash",
    ]);
    expect(data[1]).toEqual({
      user: "root",
      tty: "tty1",
      from: null,
      start: at(14, "21:59"),
      end: at(14, "23:08"),
      state: "closed",
    });
  });

  test.each([
    [{ since: "yesterday" }, ["pi 15", "root 14"]],
    [{ since: "-2hours" }, ["pi 15"]],
    [{ since: "+5days" }, []],
    [{ max_lines: 3 }, ["pi 15", "root 14", "pi 11"]],
    [{ users: { pi: { max_lines: 1 }, root: {} } }, ["pi 15", "root 14", "root 10"]],
    [{ users: { pi: { max_lines: 0 }, tty1: {}, "--version": {} } }, ["pi 15", "pi 11"]],
    [{ users: { reboot: { max_lines: 1 } } }, ["reboot 12"]],
    [{ users: {} }, []],
  ])("%j shows %j", async (options, expected) => {
    expect(
      (await logins(history(), options)).data.map(({ user, start }) => `${user} ${start.slice(8, 10)}`),
    ).toEqual(expected);
  });

  test("username_colour colours the name, and hide_addresses keeps addresses out of text and JSON", async () => {
    const { coloured, data } = await logins(history(), {
      users: { pi: { username_colour: "Red" } },
      hide_addresses: true,
    });
    expect(coloured).toContain(sgr(31, "pi"));
    expect(coloured + JSON.stringify(data)).not.toMatch(/203\.0|192\.0/);
  });

  test("a long address and a long name stay whole within 80 columns", async () => {
    const [user, address] = ["a-service-account-with-long-name", "2001:db8:1:332:aaaa:bbbb:cccc:dddd"];
    const machine = withWtmp(new Machine(), [
      login(at(14, "10:00"), "pi", "pts/0", address),
      login(at(15, "10:00"), user, "pts/1", "192.0.2.1"),
    ]);
    const { text, lines } = await logins(machine);
    expect(text).toContain(user);
    expect(text).toContain(address);
    expect(text).not.toContain("…");
    expect(Math.max(...lines.map((line) => line.length))).toBeLessThanOrEqual(80);
  });

  test("a hostile host name cannot reach the terminal or forge the times", async () => {
    const forged = "x 2020-01-01T00:00:00+00:00   still logged in";
    const machine = withWtmp(new Machine(), [
      login(at(14, "10:00"), "a", "pts/0", HOSTILE),
      login(at(15, "10:00"), "b", "pts/1", forged),
    ]);
    const { coloured, data } = await logins(machine);
    expectHarmless(coloured);
    expect(data[0]).toMatchObject({ from: forged, start: at(15, "10:00"), state: "gone" });
  });

  test("a line break in a host cannot forge a row for another user", async () => {
    const from = "x 2026-07-15T09:00:00+00:00   still logged in\nroot     pts/9        192.0.2.66";
    const machine = withWtmp(new Machine(), [
      record("login", at(14, "10:00"), { user: "pi", tty: "pts/0", from: "gate", address: [192, 0, 2, 1] }),
      login(at(15, "10:00"), "eve", "pts/1", from),
    ]);
    expect((await logins(machine)).data).toMatchObject([
      { user: "eve", from: null, start: at(15, "10:00") },
      { user: "pi", from: "192.0.2.1" },
    ]);
  });

  describe("and rotated files", () => {
    function rotated() {
      const machine = withWtmp(new Machine(), [
        logout(at(14, "09:00"), "pts/1"),
        login(at(15, "10:00"), "new", "pts/0"),
      ]);
      const files = [
        ["wtmp.1", 13, [login(at(13, "10:00"), "old", "pts/1")]],
        ["wtmp-20260711", 10, [login(at(10, "10:00"), "older", "pts/0"), logout(at(10, "11:00"), "pts/0")]],
      ];
      for (const [name, day, records] of files) {
        const time = new Date(at(day, "23:00"));
        fs.utimesSync(
          machine.write({ [`/var/log/${name}`]: Buffer.concat(records) }).path(`/var/log/${name}`),
          time,
          time,
        );
      }
      const counting = `echo >>${machine.path("/runs")}\n${machine.read("/bin/last")}`;
      return machine.write({ "/proc/uptime": "60.00 1.00\n" }).program("last", counting);
    }

    test.each([
      [{}, ["new", "old", "older"], 3],
      [{ max_lines: 1 }, ["new"], 1],
      [{ max_lines: 2 }, ["new", "old"], 2],
      [{ since: "yesterday" }, ["new"], 2],
      [{ users: { older: {} } }, ["older"], 3],
    ])("%j shows %j, with %i runs of last", async (options, users, runs) => {
      const machine = rotated();
      expect((await logins(machine, options)).data.map(({ user }) => user)).toEqual(users);
      expect(machine.read("/runs")).toHaveLength(runs);
    });

    test("a session that outlasted its file is not said to lack a logout", async () => {
      expect((await logins(rotated())).data[1]).toMatchObject({ user: "old", state: null });
    });
  });

  test("a long history is read only as far as it is shown", async () => {
    const records = Array.from({ length: 20_000 }, (_, minute) => [
      login(minute * 60_000, "pi", "pts/0"),
      logout(minute * 60_000 + 1000, "pts/0"),
    ]);
    const { lines, data } = await logins(withWtmp(new Machine(), records.flat()), { users: { pi: {} } });
    expect([data.length, lines.length, lines.at(-1)]).toEqual([1000, 23, "    … and at least 980 more"]);
  });

  test.each([
    "2026-07-14 21:59",
    "2026-07-14 21:59:01",
    "2026-07-12",
    "26-07-11",
    "20260711090100",
    "Tue 2026-07-14 22:00",
  ])("since %j means what it means to last", async (since) => {
    const machine = history();
    const direct = execFileSync(machine.path("/bin/last"), ["--since", since, "root", "pi"], {
      env: { TZ: "UTC" },
    });
    expect((await logins(machine, { since })).data).toHaveLength(
      direct.toString().match(/^(root|pi) /gm).length,
    );
  });
});

test("a session that began before since and is still open is shown", async () => {
  const machine = new Machine().program(
    "last",
    `case "$*" in *--since*) exit;; esac
     echo 'pi       pts/0        192.0.2.1        2026-07-01T10:00:00+00:00   still logged in'
     echo 'pi       pts/1        192.0.2.1        2026-06-01T10:00:00+0000  - crash'`,
  );
  expect((await logins(machine, { since: "yesterday" })).data).toMatchObject([
    { tty: "pts/0", state: "open", end: null },
  ]);
});

test.each([
  [
    "root     pts/1        ::1              2026-07-15T17:59:59+00:00   still running",
    { state: "closed", end: at(15, "18:00") },
  ],
  [
    "root     pts/1        ::1              2026-07-15T12:00:00+0200  - 2026-07-16T13:00:00+0200  (1+01:00)",
    { start: at(15, "10:00"), end: at(16, "11:00") },
  ],
  [
    "root                  192.0.2.1        2026-07-15T10:00:00+0000  - still logged in          ",
    { tty: null, from: "192.0.2.1", state: "open" },
  ],
  [
    "alice    pts/3        192.0.2.1 via mosh [1234] 2026-07-15T10:00:00+00:00   gone - no logout",
    { from: "192.0.2.1 via mosh [1234]" },
  ],
  [
    "root     pts/0        host             Tue Jul 14 23:50 - 00:10  (00:20)",
    { start: at(14, "23:50"), end: at(15, "00:10") },
  ],
  [
    "root     pts/0        host             Wed Dec 31 10:00   still logged in",
    { start: "2025-12-31T10:00:00Z" },
  ],
  [
    "root       pts/1          127.0.0.1          Jul  5 20:51 ",
    { from: "127.0.0.1", start: at("05", "20:51"), state: null },
  ],
])("the line %j is understood", (line, expected) => expect(parseLastLine(line, NOW)).toMatchObject(expected));

test.each([
  "",
  "wtmp begins 2026-07-01T00:00:00+00:00",
  "wtmpdb begins 2026-07-01T00:00:00+0000",
  "USER TTY HOST LOGIN TIME",
])("the line %j is no login", (line) => expect(parseLastLine(line, NOW)).toBeNull());

test.each([
  ["today", at(15, "00:00")],
  ["yesterday", at(14, "00:00")],
  ["-5days", at(10, "18:00")],
  ["1h 30min ago", at(15, "16:30")],
  ["+1week", at(22, "18:00")],
  ["09:15", at(15, "09:15")],
  ["@1784000040", at(14, "03:34")],
])("since %j is %s", (since, time) => expect(parseSince(since, NOW)).toBe(Date.parse(time)));

test("BusyBox's rows are filtered and ordered by us", async () => {
  const machine = new Machine().program(
    "last",
    `[ $# = 0 ] || { echo 'BusyBox v1.35.0 multi-call binary.' >&2; exit 1; }
     for row in 'pi 10' 'pi 14' 'root 15' 'pi 15'; do set -- $row; echo "$1       pts/1          ::1     Jul $2 10:00"; done`,
  );
  const { data } = await logins(machine, { since: "yesterday", users: { pi: {} } });
  expect(data.map(({ start }) => start)).toEqual([at(15, "10:00"), at(14, "10:00")]);
});

test("wtmpdb serves where there is no last", async () => {
  const machine = new Machine().program(
    "wtmpdb",
    '[ "$1" = last ] && echo "pi       ssh          ::1              2026-07-15T10:00:00+0000  - crash"',
  );
  expect((await logins(machine)).data).toMatchObject([{ user: "pi", state: "crash" }]);
});

test("wtmpdb is asked for soft reboots too, since it ends a session only at a row that it lists", async () => {
  const machine = new Machine().program(
    "wtmpdb",
    `case "$*" in *soft-reboot*) end=crash ;; *) end="still logged in" ;; esac
     echo "pi       ssh          ::1              2026-07-15T10:00:00+0000  - $end"`,
  );
  expect((await logins(machine, { users: { pi: {} } })).data).toMatchObject([{ state: "crash" }]);
});

test.each(["wtmp.db.1", "wtmp_20260715.db"])("beside an emptied database, %s serves", async (name) => {
  const machine = new Machine({
    "/var/log/wtmp.db": "",
    [`/var/log/${name}`]:
      "pi       ssh          ::1              2026-07-15T10:00:00+0000  - still logged in\n",
  }).program("wtmpdb", '[ "$2" != -f ] || cat "$3"');
  expect((await logins(machine)).data).toMatchObject([{ user: "pi", state: null }]);
});

test.each([
  [null, "unavailable", "last is not installed"],
  ["echo 'last: cannot open /var/log/wtmp' >&2; exit 1", "unavailable", "cannot open /var/log/wtmp"],
  ["exec sleep 600", "timeout", "last did not finish in time"],
])("when last is %j the section says why", async (script, status, reason) => {
  const machine = script ? new Machine().program("last", script) : new Machine();
  const result = await logins(machine, {}, { timeoutMs: status === "timeout" ? 300 : 20_000 });
  expect(result).toMatchObject({ status, reason: expect.stringContaining(reason), data: null });
});

test("no output of last crashes it or gets a control character through", async () => {
  const junk = fc.string({ unit: "binary" });
  const time = fc.constantFrom(
    "2026-07-15T10:00:00+00:00",
    "9999-99-99T99:99:99+9999",
    "Xyz 99 99:99",
    "Mon Feb 30 10:00",
    "0000-01-01T00:00:00Z",
  );
  const ending = fc.oneof(
    junk,
    time,
    fc.constantFrom("- 99:99 (99999999999999+99:99)", "crash", "still running", ""),
  );
  const line = fc.oneof(
    junk,
    fc.tuple(junk, junk, time, ending).map((parts) => parts.join(" ")),
  );
  const machine = printing("");
  await fc.assert(
    fc.asyncProperty(fc.array(line, { maxLength: 40, size: "max" }), async (lines) => {
      const { status, coloured } = await logins(machine.write({ "/output": lines.join("\n") }), {
        max_lines: 0,
      });
      expect(status).toBe("ok");
      expect(coloured).not.toMatch(/NaN|unavailable/);
      expectHarmless(coloured);
    }),
    { numRuns: 60 },
  );
});
