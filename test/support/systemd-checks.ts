// Set-up for the checks that ask systemd.

import fs from "node:fs";
import { CHECKS } from "../../src/checks/index.ts";
import { startSystemd, variant } from "./bus.ts";
import { HEALTHY, Machine, NOW } from "./machine.ts";
import { show } from "./sections.ts";

export const timestampAgo = (secondsAgo) => ["t", BigInt(NOW - secondsAgo * 1000) * 1000n];
const only = (name) =>
  Object.fromEntries(
    Object.keys(CHECKS).flatMap((key) => (key === name ? [] : [[key, key === "forecast" ? null : false]])),
  );

/** `started` gives the seconds since each unit was started, and `manager` the properties of systemd itself. */
export async function bootedMachine(units = {}, { files = {}, manager = {}, started = {} } = {}) {
  const machine = new Machine({ ...HEALTHY, ...files }).directories("/run/systemd/system");
  for (const [unit, secondsAgo] of Object.entries(started)) {
    const link = `/run/systemd/units/invocation:${unit}`;
    fs.lutimesSync(machine.link(link, "0123").path(link), 0, NOW / 1000 - secondsAgo);
  }
  const override = ({ member, body }) =>
    member === "Get" && body[1] in manager ? variant("s", manager[body[1]]) : null;
  await startSystemd(machine, units, { override });
  return machine;
}

/** Runs one check, with all others off. No service is listed unless the test lists one. */
export const showCheck = (machine, check, services = { none: { optional: true } }, alerts = {}) =>
  show(machine.host(), { alerts: { ...only(check), ...alerts }, services }, 200);
