import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { alerts, cacheTriggers, collect } from "../../../src/checks/machine/unclean-shutdown.ts";
import { Absent } from "../../../src/host/errors.ts";
import { readBoots } from "../../../src/probes/machine/boots.ts";
import { HEALTHY, Machine, NOW } from "../../support/machine.ts";
import { boot, shutdown, withWtmp } from "../../support/wtmp.ts";

const HOUR = 3_600_000;
const ago = (hours) => NOW - hours * HOUR;
const CRASH = "the machine started 2 hours ago after an unclean shutdown";

function dated(machine, file, content, time) {
  fs.utimesSync(machine.write({ [file]: content }).path(file), time / 1000, time / 1000);
  return machine;
}
const upTwoHours = (files = {}) =>
  dated(
    new Machine({ ...HEALTHY, "/proc/uptime": "7200.00 1.00\n", ...files }),
    "/etc/machine-id",
    "ab\n",
    ago(9000),
  );
const crashed = (files) => withWtmp(upTwoHours(files), [boot(ago(500)), boot(ago(2))]);

async function messages(machine) {
  const host = machine.host();
  cacheTriggers(host);
  return alerts(await collect(host), {}, { now: NOW }).map(({ message }) => message);
}

/** A journal whose previous boot has this as its newest job of sysinit.target. The entry is invented. */
function withJournal(machine, job, time = ago(2.1)) {
  const entry = JSON.stringify({ __REALTIME_TIMESTAMP: `${time * 1000}`, JOB_TYPE: job });
  dated(machine, "/var/log/journal/ab/system.journal", "x", NOW);
  return machine.program("journalctl", job ? `echo '${entry}'` : "");
}

describe("with wtmp", () => {
  test.each([
    ["a power cut", [boot(ago(500)), boot(ago(2))], [CRASH]],
    ["a shutdown", [boot(ago(500)), shutdown(ago(3)), boot(ago(2))], []],
    ["the first boot", [boot(ago(2))], []],
    ["a crash of last week", [boot(ago(500)), boot(ago(170)), shutdown(ago(3)), boot(ago(2))], []],
    [
      "a crash, and then a clean reboot",
      [boot(ago(500)), boot(ago(30)), shutdown(ago(3)), boot(ago(2))],
      ["the machine started 1 day ago after an unclean shutdown"],
    ],
    [
      "two crashes",
      [boot(ago(500)), boot(ago(30)), boot(ago(2))],
      ["the machine started after an unclean shutdown 2 times in 3 days, last 2 hours ago"],
    ],
  ])("after %s", async (_, records, expected) => {
    expect(await messages(withWtmp(upTwoHours(), records))).toEqual(expected);
  });

  test.each([
    [[boot(ago(500)), shutdown(ago(3))], []],
    [[boot(ago(500))], [CRASH]],
  ])("the boot before may be in a rotated file (%#)", async (older, expected) => {
    const machine = withWtmp(upTwoHours({ "/var/log/wtmp.1": Buffer.concat(older) }), [boot(ago(2))]);
    expect(await messages(machine)).toEqual(expected);
  });

  test("each boot has its time and kernel", async () => {
    expect(await readBoots(crashed().host(), 0)).toEqual([
      { time: ago(2), kernel: "6.1.0", followsCleanEnd: false },
      { time: ago(500), kernel: "6.1.0", followsCleanEnd: null },
    ]);
  });

  test.each(["/etc/machine-id", "/var/lib/cloud/instance/sem/config_scripts_per_instance"])(
    "a clone of a running machine is known by its new %s",
    async (file) => expect(await messages(dated(crashed(), file, "cd\n", ago(2) - 3000))).toEqual([]),
  );

  test("a new machine that loses power within its first minute is no clone", async () => {
    const machine = withWtmp(upTwoHours(), [boot(ago(2) - 30_000), boot(ago(2))]);
    expect(await messages(dated(machine, "/etc/machine-id", "ab\n", ago(2) - 32_000))).toEqual([CRASH]);
  });

  test("a shutdown that only the journal recorded is clean, unless it is that of an earlier boot", async () => {
    expect(await messages(withJournal(crashed(), "stop"))).toEqual([]);
    expect(await messages(withJournal(crashed(), "stop", ago(501)))).toEqual([CRASH]);
  });
});

describe("with wtmpdb", () => {
  const iso = (hours) => new Date(ago(hours)).toISOString().replace(".000Z", "+0000");
  const row = (user, hours, end) =>
    `${user.padEnd(8)} system boot  6.12.0           ${iso(hours)}  - ${end}\n`;
  const closed = (hours) => `${iso(hours)}  (01:00)`;

  test.each([
    ["a power cut", row("reboot", 500, "crash"), "", [CRASH]],
    ["a shutdown", row("reboot", 500, closed(3)), "", []],
    ["a soft reboot and a shutdown", row("soft-reboot", 9, closed(3)) + row("reboot", 500, "crash"), "", []],
    [
      "a soft reboot and a crash",
      row("soft-reboot", 9, "crash") + row("reboot", 500, closed(9)),
      "",
      [CRASH],
    ],
    ["a rotation, which leaves the old row open", "", row("reboot", 500, "still running"), []],
  ])("after %s", async (_, rows, rotated, expected) => {
    const machine = upTwoHours({
      "/var/log/wtmp.db": row("reboot", 2, "still running") + rows,
      "/var/log/wtmp.db.1": rotated,
    });
    machine.program("wtmpdb", `[ "$2" = -f ] && exec cat "$3"; cat ${machine.path("/var/log/wtmp.db")}`);
    expect(await messages(machine)).toEqual(expected);
  });
});

describe("with a last that has no long options", () => {
  // These rows are invented.
  const NEW = "reboot   system boot  6.1.0            Wed Jul 15 16:00 - 18:00  (02:00)";
  const DOWN = "shutdown system down  6.1.0            Wed Jul 15 15:59 - 16:00  (00:01)";
  const old = (end) => `reboot   system boot  6.1.0            Mon Jul 13 10:00 - ${end}`;
  const [ENDED, UNENDED] = [old("15:59 (2+05:59)"), old("18:00 (2+08:00)")];
  const bare = (time) => `reboot     system boot    6.1.0              ${time}`;

  test.each([
    ["sysvinit's, after a shutdown", "-x", [NEW, DOWN, ENDED], [], []],
    ["sysvinit's, after a rotation and a shutdown", "-x", [NEW, DOWN], [UNENDED], []],
    ["sysvinit's, after a rotation and a crash", "-x", [NEW], [UNENDED], [CRASH]],
    ["BusyBox's, after a shutdown", "-W", [NEW, ENDED], [], []],
    ["BusyBox's, after a crash", "-W", [NEW, UNENDED], [], [CRASH]],
    ["BusyBox's, which cannot tell across a rotation", "-W", [NEW], [UNENDED], []],
    ["BusyBox's smallest, which never tells", "", [bare("Jul 15 16:00"), bare("Jul 13 10:00")], [], []],
  ])("%s", async (_, flag, rows, rotated, expected) => {
    const machine = upTwoHours({ "/var/log/wtmp": rows.join("\n"), "/var/log/wtmp.1": rotated.join("\n") });
    machine.program(
      "last",
      `file=${machine.path("/var/log/wtmp")}; [ "$1" != -f ] || { file=$2; shift 2; }
       [ "$*" = "${flag}" ] || { echo 'Usage: last' >&2; exit 1; }; cat $file`,
    );
    expect(await messages(machine)).toEqual(expected);
  });
});

describe("with only the journal", () => {
  test.each([
    ["start", [CRASH]],
    ["stop", []],
    [null, []],
  ])("sysinit.target's last job was %s", async (job, expected) => {
    expect(await messages(withJournal(upTwoHours(), job))).toEqual(expected);
  });

  test("one that is no longer written to disk tells nothing", async () => {
    const machine = withJournal(upTwoHours(), "start");
    expect(await messages(dated(machine, "/var/log/journal/ab/system.journal", "x", ago(900)))).toEqual([]);
  });

  test("having no earlier boot is no fault, but a journal that cannot be read is one", async () => {
    const failing = (words) =>
      withJournal(upTwoHours(), null).program("journalctl", `echo '${words}' >&2; exit 1`);
    expect(
      await messages(failing("No journal boot entry found from the specified boot offset (-1).")),
    ).toEqual([]);
    await expect(messages(failing("Bad message"))).rejects.toThrow("Bad message");
  });
});

test.each([
  ["after 3 days", { "/proc/uptime": "260000.00 1.00\n" }],
  ["in a container", { "/run/systemd/container": "lxc\n" }],
  ["under WSL", { "/proc/sys/kernel/osrelease": "5.15.167.4-microsoft-standard-WSL2\n" }],
  ["with logs in memory", { "/proc/self/mountinfo": "30 1 0:40 / /var/log rw - tmpfs log2ram rw\n" }],
])("it does not apply %s", (_, files) => expect(() => cacheTriggers(crashed(files).host())).toThrow(Absent));

test("a stored result ages out", () => {
  expect(alerts({ boots: [ago(73)], next: "last -x" }, {}, { now: NOW })).toEqual([]);
});
