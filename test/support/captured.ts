import fs from "node:fs";
import path from "node:path";
import { HEALTHY, Machine, NOW } from "./machine.ts";
import { validConfig } from "./sections.ts";

/** What a real kernel or tool printed, such as `sick/mdstat`. `npm run capture-fixtures` renews these. */
export function captured(name) {
  return fs.readFileSync(path.join("test/fixtures", name), "utf8");
}

/** A machine with the captured mounts and /sys/fs of `state`, and any invented `files` over them. */
export function capturedMachine(state, files = {}) {
  const sysfs = {};
  for (const [, file, line] of captured(`${state}/sysfs`).matchAll(/^([^:\n]+):(.*\n)/gm))
    sysfs[file] = (sysfs[file] ?? "") + line;
  return new Machine({
    ...HEALTHY,
    "/proc/self/mountinfo": captured(`${state}/mountinfo`),
    ...sysfs,
    ...files,
  });
}

/** What a check finds, without the cache. */
export async function findings(check, machine, now = NOW) {
  const host = machine.host({ now: () => now });
  check.cacheTriggers?.(host);
  const config = validConfig({});
  const context = { now, config, display: config.display };
  return check.alerts(await check.collect(host, {}, context), {}, context);
}

export async function alertsOf(check, machine, now) {
  return (await findings(check, machine, now)).map(({ severity, message }) => `${severity}: ${message}`);
}
