import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { privateTimeline } from "../../src/probes/changes/record.ts";
import { recordChanges, withdrawChanges } from "../../src/probes/changes/sample.ts";
import { trimEvents } from "../../src/probes/changes/trim.ts";
import { unitsInState, withManager } from "../../src/probes/services/systemd.ts";
import { FAILED, RUNNING, startSystemd } from "../support/bus.ts";
import { at, CARLA, DAY, group, PASSWD, PUBLIC, RECORD, sampled, table, tcp } from "../support/changes.ts";
import { GiB } from "../support/machine.ts";

describe("accounts", () => {
  test("the first sample has no news, and later ones tell of accounts and admin rights", async () => {
    const { sample, told } = await sampled();
    expect(told()).toEqual([]);
    await sample(15, { ...CARLA, ...group("carla,remote") });
    expect(told()).toEqual([
      "ana was removed from sudo",
      "carla was added, and is in sudo",
      "remote was added to sudo",
    ]);
    await sample(30, { "/etc/passwd": PASSWD.replace("1000:1000", "0:27"), ...group("remote") });
    expect(told(15)).toEqual(["ana was given uid 0", "ana was added to sudo", "carla was removed"]);
  });

  test("hundreds of accounts do not push out one with uid 0", async () => {
    const { sample, told, read } = await sampled();
    const many = Array.from({ length: 300 }, (_, n) => `u${n}:x:${2000 + n}:100::/:/bin/sh\n`).join("");
    await sample(15, { "/etc/passwd": `${PASSWD}toor:x:0:100::/:/bin/sh\n${many}` });
    expect(told()).toContain("toor was added, and has uid 0");
    expect(read(0).gaps).toEqual(["there were too many account events to keep them all"]);
  });

  test("an empty or missing passwd removes nobody, and costs no other source", async () => {
    const { sample, told } = await sampled();
    await sample(15, tcp([80]));
    await expect(sample(30, { "/etc/passwd": "" })).rejects.toThrow("/etc/passwd is empty or cannot be read");
    await sample(40, { "/etc/passwd": null });
    await sample(45, CARLA);
    expect(told()).toEqual(["port 80 is new", "carla was added"]);
  });

  test("a login between two samples is told, and the words say what is not sure", async () => {
    const { sample, told } = await sampled();
    await sample(15, CARLA);
    expect(told(5)).toEqual(["carla was added (perhaps earlier)"]);
    expect(told(16)).toEqual([]);
  });

  test("useradd's log line settles on which side of a login it was", async () => {
    const { sample, told, read, journal } = await sampled();
    journal([8, { SYSLOG_IDENTIFIER: "useradd", MESSAGE: "new user: name=carla, UID=1001" }]);
    await sample(15, CARLA);
    expect(read(5).events).toMatchObject([{ message: "carla was added", time: at(8) }]);
    expect(told(10)).toEqual(["carla was added (from earlier)"]);
  });
});

describe("ports", () => {
  test("only a chosen port that stays is news, and only once", async () => {
    const { machine, sample, told } = await sampled();
    machine
      .write({ "/proc/70/stat": `70 (postgres) S${" 1".repeat(22)}` })
      .link("/proc/70/fd/3", "socket:[5432]");
    const lasting = [[5432], [40000], [6379, "0100007F"], [81, "00000000", "01"]];
    await sample(15, { ...tcp(...lasting, [8000]), "/proc/net/udp6": table([53, "0".repeat(32), "07"]) });
    expect(told()).toEqual([]);
    await sample(30, tcp(...lasting));
    expect(told()).toEqual([
      "port 5432 is new (postgres)",
      "UDP port 53 is new",
      "port 6379 is new on localhost",
    ]);
    for (const minutes of [105, 120]) await sample(minutes, tcp());
    expect(told()).toContain("port 5432 is new (postgres), but has closed again");
    for (const minutes of [135, 150]) await sample(minutes, tcp([5432], [6379]));
    expect(told(30)).toEqual([
      "port 5432 has closed",
      "port 5432 is open again (postgres)",
      "port 6379 is no longer only on localhost",
    ]);
  });

  test("a user's port that closes within the hour is taken back, and is news when it comes to stay", async () => {
    const { sample, told } = await sampled();
    const own = [8000, "00000000", "0A", 1000];
    for (const minutes of [15, 30]) await sample(minutes, tcp(own, [9000]));
    for (const minutes of [45, 60]) await sample(minutes, tcp());
    expect(told()).toEqual(["port 9000 is new, but has closed again"]);
    for (const minutes of [75, 90]) await sample(minutes, tcp(own));
    expect(told(60)).toEqual(["port 8000 is new"]);
  });

  test("a port that was exposed for a while stays on record, and a restart adds nothing", async () => {
    const local = tcp([6379, "0100007F"]);
    const { sample, told } = await sampled(local);
    const steps = [tcp([6379]), tcp([6379]), local, local, tcp(), local, local];
    for (const [index, step] of steps.entries()) await sample(5 + index * 5, step);
    expect(told()).toEqual(["port 6379 is no longer only on localhost, but is only on localhost again"]);
    for (const minutes of [45, 60]) await sample(minutes, tcp([6379]));
    expect(told(35)).toEqual(["port 6379 is no longer only on localhost"]);
  });

  test("a user's flood erases nothing and is admitted, and their port does not hide the system's", async () => {
    const { sample, told, read } = await sampled();
    const flood = (first) => Array.from({ length: 400 }, (_, n) => [first + n, "00000000", "0A", 1000]);
    for (const minutes of [15, 30]) await sample(minutes, tcp([81, "0100007F"], ...flood(2000)));
    for (const minutes of [45, 60]) await sample(minutes, tcp([81, "0100007F"], [2000], ...flood(3000)));
    expect(told()).toEqual(expect.arrayContaining(["port 81 is new on localhost", "port 2000 is new"]));
    expect(told()).toHaveLength(22);
    expect(read(0).gaps).toEqual(
      expect.arrayContaining([
        "there were too many port events to keep them all",
        "some ports of those who listen on most are left out",
      ]),
    );
    expect(read(61, 62).gaps).toEqual([]);
  });

  test("the ports that an earlier release knew are no news", async () => {
    const { machine, sample, told } = await sampled();
    const ports = { known: { "22/tcp": 0, "8000/tcp": 0 }, fresh: { "80/tcp": [at(0), at(0)] } };
    machine.write({ [RECORD]: JSON.stringify({ ...JSON.parse(machine.read(RECORD)), ports }) });
    for (const minutes of [15, 30]) await sample(minutes, tcp([80], [8000, "00000000", "0A", 1000]));
    expect(told()).toEqual(["port 80 is new"]);
  });

  test("the process is not named where /proc hides it from other users", async () => {
    const { machine, sample, told } = await sampled({
      "/proc/self/mountinfo": "22 1 0:5 / /proc rw - proc proc rw,hidepid=invisible\n",
      "/proc/70/stat": `70 (secret) S${" 1".repeat(22)}`,
    });
    machine.link("/proc/70/fd/3", "socket:[80]");
    for (const minutes of [15, 30]) await sample(minutes, tcp([80]));
    expect(told()).toEqual(["port 80 is new"]);
  });
});

describe("the journal", () => {
  const failure = (minutes, UNIT, UNIT_RESULT = "exit-code") => [
    minutes,
    { MESSAGE_ID: "d9b373ed55a64feb8242e02dbe79a49c", UNIT, UNIT_RESULT },
  ];

  test("a unit is told of once it has recovered, and a flapping one is one event", async () => {
    const { machine, sample, told, journal } = await sampled();
    const units = { "app.service": RUNNING, "backup.service": FAILED };
    await startSystemd(machine, units);
    const entries = [
      ...[-5, 2, 4, 20].map((minutes) => failure(minutes, "app.service", "signal")),
      failure(21, "backup.service"),
      failure(22, "sshd@3-10.0.0.1:22-10.0.0.9:5000.service"),
    ];
    journal(...entries);
    for (const minutes of [15, 30]) await sample(minutes);
    expect(told()).toEqual(["app crashed 3 times, and recovered"]);
    expect(told(3)).toEqual(["app crashed at least 2 times, and recovered"]);
    expect(told(16)).toEqual(["app crashed, and recovered"]);
    units["backup.service"] = {};
    journal(...entries, [40, { MESSAGE_ID: "39f53479d3a045ac8e11786248231fbf" }]);
    await sample(45);
    expect(told(31)).toEqual(["backup failed, and recovered (from earlier)"]);
  });

  test("systemd still answers a step whose deadline is not the report's", async () => {
    const { machine, hostAt, read, journal } = await sampled();
    await startSystemd(machine, { "app.service": RUNNING });
    journal(failure(1, "app.service"));
    const host = hostAt(15);
    await withManager(host, "system", (bus) => unitsInState(bus, "failed"));
    host.resetDeadline(20_000);
    await recordChanges(host, []);
    expect(read(0, 15).events).toMatchObject([{ message: "app failed, and recovered" }]);
  });

  test("the failures of a user's sessions do not use up the reading", async () => {
    const { machine, sample, told, journal } = await sampled();
    await startSystemd(machine, { "app.service": RUNNING });
    journal(failure(1, "app.service"), ...Array(10_001).fill(failure(2, "user@1000.service")));
    await sample(15);
    expect(told()).toEqual(["app failed, and recovered"]);
  });

  test("kills at a limit that anybody may have set do not push out the machine's", async () => {
    const { sample, told, journal } = await sampled();
    const kill = (minutes, start, pid, name) => [
      minutes,
      { _TRANSPORT: "kernel", MESSAGE: `${start} of memory: Killed process ${pid} (${name}) total-vm:9kB` },
    ];
    journal(
      kill(1, "Out", 7, "java"),
      ...Array.from({ length: 250 }, (_, n) => kill(2, "Memory cgroup out", 100 + n, `p${n}`)),
    );
    await sample(15);
    expect(told()).toContain("java was killed for lack of memory");
    expect(told()).toHaveLength(21);
  });

  test("one user's kills do not push out another's, even under subordinate ids", async () => {
    const { sample, told, journal } = await sampled(CARLA);
    const kill = (minutes, pid, name, uid) => [
      minutes,
      {
        _TRANSPORT: "kernel",
        MESSAGE: `Memory cgroup out of memory: Killed process ${pid} (${name}) total-vm:9kB, UID:${uid} pgtables:4kB`,
      },
    ];
    journal(
      kill(1, 7, "java", 1001),
      ...Array.from({ length: 250 }, (_, n) => kill(2, 100 + n, `p${n}`, n % 2 ? 1000 : 100_000 + n)),
    );
    await sample(15);
    expect(told()).toContain("java was killed for lack of memory");
    expect(told()).toHaveLength(41);
  });

  test("neither a crash loop nor a reset counts as a recovery", async () => {
    const { machine, sample, told, journal } = await sampled();
    await startSystemd(machine, { "loop.service": RUNNING });
    journal(failure(1, "gone.service"), ...[12, 13, 14].map((minutes) => failure(minutes, "loop.service")));
    await sample(15);
    expect(told()).toEqual(["gone failed, and was stopped or reset"]);
  });

  test("an OOM kill is stored once, after a failed reading and a clock that was back too", async () => {
    const { machine, sample, told, read, journal } = await sampled();
    const kill = (minutes) => [
      minutes,
      { _TRANSPORT: "kernel", MESSAGE: "Out of memory: Killed process 7 (java) total-vm:9kB" },
    ];
    await sample(15);
    machine.program("journalctl", "echo broken >&2; exit 1");
    await expect(sample(30)).rejects.toThrow("broken");
    expect(read(0)).toMatchObject({
      hasFailed: true,
      gaps: expect.arrayContaining(["OOM kills could not be read"]),
    });
    journal(kill(-5), kill(20));
    for (const minutes of [45, -900 * DAY, 60]) await sample(minutes);
    expect(told(-DAY)).toEqual(["java was killed for lack of memory"]);
    expect(read(0)).toMatchObject({ hasFailed: false, gaps: [] });
  });
});

describe("disks", () => {
  const disk = (used, size = 100) => [
    { mount: "/var", total_bytes: size * GiB, used_bytes: used * GiB, can_fill: true },
  ];

  test("growth counts from 5% of the size since the reference, and a smaller volume is none", async () => {
    const { sample, told } = await sampled({}, disk(50));
    await sample(15, {}, disk(54.9));
    expect(told()).toEqual([]);
    await sample(30, {}, disk(61));
    expect([-1, 5, 20, 31].map(told)).toEqual([
      ["/var grew by 11.0 GiB"],
      ["/var grew by 6.1 GiB"],
      ["/var grew by 6.1 GiB (perhaps earlier)"],
      [],
    ]);
    await sample(45, {}, disk(61, 70));
    expect(told(31)).toEqual([]);
  });

  test("a restless disk keeps a bounded series that still reaches back", async () => {
    const { machine, sample, told } = await sampled({}, disk(10));
    machine.write({ "/bin/journalctl": null });
    for (let hour = 1; hour <= 80; hour++) await sample(hour * 60, {}, disk(10 + hour / 2));
    expect(JSON.parse(machine.read(PUBLIC)).disks[0].steps).toHaveLength(64);
    expect(told(60 * 60)).toEqual(["/var grew by 10.0 GiB"]);
  });
});

describe("the store", () => {
  test("only the timeline is public, and it goes when the section is turned off", async () => {
    const { machine, hostAt, read } = await sampled();
    const modes = [RECORD, PUBLIC, "/var/lib/sysstatus-public"].map(
      (file) => fs.statSync(machine.path(file)).mode & 0o777,
    );
    expect(modes).toEqual([0o600, 0o644, 0o755]);
    expect(Object.keys(JSON.parse(machine.read(PUBLIC)))).toEqual([
      "version",
      "sampled",
      "events",
      "disks",
      "gaps",
    ]);
    expect([read(0).unavailable, read(0, 3 * DAY).unavailable]).toEqual([
      null,
      "the last sample ran 3 days ago",
    ]);
    withdrawChanges(hostAt(1));
    expect(read(0).unavailable).toBe("no sample has run yet");
  });

  test("a private detail and an event's owner stay out of the public file", async () => {
    const { machine, hostAt, sample, told } = await sampled();
    const times = { after: at(0), time: at(0), seen: at(0), tick: 0 };
    const event = { kind: "access", subject: "ana", action: "added", message: "ana has a key", ...times };
    const events = [{ ...event, owner: "secret owner", privateDetail: "secret comment" }];
    await sample(15, { [RECORD]: JSON.stringify({ ...JSON.parse(machine.read(RECORD)), events }) });
    expect(machine.read(PUBLIC)).not.toContain("secret");
    expect(told()).toEqual(["ana has a key"]);
    expect(privateTimeline(hostAt(15)).events).toMatchObject([{ message: "ana has a key (secret comment)" }]);
  });

  test("a clock that is years off loses nothing, and leaves no event in the future", async () => {
    const { sample, told } = await sampled();
    await sample(15, CARLA);
    await sample(900 * DAY, group(""));
    await sample(30);
    expect(told()).toEqual(["carla was added", "ana was removed from sudo"]);
    await sample(-900 * DAY);
    await sample(45);
    expect(told(-2 * DAY)).toHaveLength(2);
    expect(told(46)).toEqual([]);
  });

  test("a damaged record starts again without news, and a later release's is left alone", async () => {
    const { machine, sample, told } = await sampled();
    await sample(15, {
      ...CARLA,
      [RECORD]: '{"version":1,"events":[null,{}],"accounts":{"a":1},"ports":[]}',
    });
    expect(told()).toEqual([]);
    await expect(sample(30, { [RECORD]: '{"version":2}' })).rejects.toThrow("later release");
    expect(machine.read(RECORD)).toBe('{"version":2}');
  });

  test("events go after 90 days, and a noisy kind or subject pushes out only itself", () => {
    const event = (kind, subject, tick, count) => ({ kind, subject, tick, after: tick, count });
    const many = (make) => Array.from({ length: 1000 }, (_, index) => make(index + 2));
    const all = [
      event("account", "old", 0),
      event("account", "carla", 1),
      event("unit", "backup", 1, 1),
      ...many((tick) => event("port", `${tick}/tcp`, tick)),
      ...many((tick) => event("unit", "app", tick, 1)),
    ];
    const { events: kept } = trimEvents(all, 90 * DAY * 60_000 + 1);
    expect(kept.slice(0, 2).map(({ subject }) => subject)).toEqual(["carla", "backup"]);
    expect(kept).toHaveLength(222);
    expect(kept.reduce((sum, { count = 0 }) => sum + count, 0)).toBe(1001);
  });
});
