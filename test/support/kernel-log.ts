import { HEALTHY, Machine, NOW } from "./machine.ts";

/** A machine whose journal has these invented lines, each [minutes ago, message, other fields], oldest first. */
export function withKernelLog(lines, files = {}) {
  const entry = ([minutesAgo, MESSAGE, fields]) =>
    `${JSON.stringify({ __REALTIME_TIMESTAMP: String((NOW - minutesAgo * 60_000) * 1000), MESSAGE, ...fields })}\n`;
  const machine = new Machine({
    ...HEALTHY,
    "/var/log/journal/0/system.journal": "-",
    "/entries": lines.toReversed().map(entry).join(""),
    ...files,
  });
  return machine.program("journalctl", `cat ${machine.path("/entries")}`);
}

/** What a check finds, without the cache. */
export async function findingsOf(check, machine, display) {
  return check.alerts(await check.collect(machine.host()), {}, { now: NOW, display });
}
