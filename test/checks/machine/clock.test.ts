import { describe, expect, test } from "vitest";
import * as clock from "../../../src/checks/machine/clock.ts";
import { Absent } from "../../../src/host/errors.ts";
import { serve, variant } from "../../support/bus.ts";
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

  test.each([
    ["in a container", { files: { "/run/systemd/container": "lxc" } }],
    ["just after boot", { files: { "/proc/uptime": "900.0 1.0" } }],
    ["just after its daemon was started", { started: { "chrony.service": 60 } }],
  ])("is not judged %s", async (_, setting) => {
    const host = (await bootedMachine({}, setting)).host();
    expect(() => clock.cacheTriggers(host)).toThrow(Absent);
  });
});
