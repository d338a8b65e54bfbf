import { describe, expect, test } from "vitest";
import * as clock from "../../../src/checks/machine/clock.ts";
import { Absent } from "../../../src/host/errors.ts";
import { serve, variant } from "../../support/bus.ts";
import { NOW } from "../../support/machine.ts";
import { bootedMachine } from "../../support/systemd-checks.ts";

describe("the clock", () => {
  const CHRONY = { "chrony.service": 9000 };

  test.each([
    ["has no daemon", {}, false, true],
    ["is synchronised", {}, true, false],
    ["is left to the hypervisor", { manager: { Virtualization: "kvm" } }, false, false],
    [
      "has a daemon that fails in a guest",
      { manager: { Virtualization: "kvm" }, started: CHRONY, leap: "Not synchronised" },
      false,
      true,
    ],
    ["is kept by chrony without rtcsync", { started: CHRONY, leap: "Normal" }, false, false],
  ])("%s", async (_, setting, isSynchronised, alerts) => {
    const machine = (await bootedMachine({}, setting)).program(
      "chronyc",
      `echo 'Leap status     : ${setting.leap}'`,
    );
    await serve(machine, "org.freedesktop.timedate1", () => variant("b", isSynchronised));
    expect(() => clock.cacheTriggers(machine.host())).not.toThrow();
    const messages = clock.alerts(await clock.collect(machine.host())).map(({ message }) => message);
    expect(messages).toEqual(alerts ? ["the clock is not synchronised"] : []);
  });

  const LOST = "chrony has lost its servers";
  const source = (mode, reach) => `${mode} 192.0.2.1      2  10   ${reach}   60d  +12us[ +15us] +/-   9ms`;

  // These reports are invented.
  test.each([
    ["has just had an answer", { hours: 0.2 }, null],
    ["has had none for weeks", { hours: 1000 }, LOST],
    ["is set to ask once a day", { hours: 20, interval: 86400 }, null],
    [
      "is slowly making up an hour",
      { offset: 3600 },
      "it is over a minute off, which chrony corrects slowly",
    ],
    ["keeps its own time on purpose", { id: "7F7F0101" }, null],
    ["leads a group of orphans", { id: "7F7F0101", sources: [source("^?", 0), source("=-", 377)] }, null],
    ["has fallen back on its own clock", { id: "7F7F0101", sources: [source("^?", 0)] }, LOST],
  ])("with a chrony that %s", async (_, report, detail) => {
    const { id = "C0000201", hours = 0, interval = 1030, offset = 0.0001, sources = [] } = report;
    const [weekday, day, month, year, time] = new Date(NOW - hours * 3_600_000).toUTCString().split(/,? /);
    const tracking = [
      `Reference ID    : ${id} ()`,
      `Ref time (UTC)  : ${weekday} ${month} ${day} ${time} ${year}`,
      `System time     : ${offset} seconds slow of NTP time`,
      `Update interval : ${interval} seconds`,
      "Leap status     : Normal",
    ];
    const files = { "/tracking": tracking.join("\n"), "/sources": sources.join("\n") };
    const machine = await bootedMachine({}, { started: CHRONY, files });
    const host = machine.program("chronyc", `cat ${machine.root}/$2`).host();
    expect(clock.alerts(await clock.collect(host))).toMatchObject(detail ? [{ detail }] : []);
  });

  test.each([
    ["in a container", { files: { "/run/systemd/container": "lxc" } }],
    ["just after boot", { files: { "/proc/uptime": "900.0 1.0" } }],
    ["just after its daemon was started", { started: { "chrony.service": 60 } }],
  ])("is not judged %s", async (_, setting) => {
    const host = (await bootedMachine({}, setting)).host();
    expect(() => clock.cacheTriggers(host)).toThrow(Absent);
  });
});
