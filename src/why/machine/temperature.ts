import { isSystemdRunning } from "../../host/host.ts";
import { unitUsage } from "../../probes/processes.ts";
import { readFans, throttleCount } from "../../probes/sensors/cooling.ts";
import type { Tally } from "../../probes/table-users.ts";
import { counted } from "../../render/units.ts";
import type { Explainer } from "../explainer.ts";
import { noteKernelLog, noteLargest } from "../steps.ts";

const LEAST_BUSY_CORES = 0.05;

export const explain: Explainer = async (inquiry, notes) => {
  const { host } = inquiry;
  const throttled = throttleCount(host.files);
  if (throttled)
    notes.say(`The processor has slowed down for heat ${counted(throttled, "time")} since the boot.`);
  const fans = await readFans(host);
  notes.say(fans.length > 0 ? "The fans, of which an unused header shows 0:" : "No fan reports its speed.");
  for (const { name, rpm } of fans) notes.row(`${rpm} rpm`, name, { name, rpm });

  const units = isSystemdRunning(host)
    ? await notes.attempt("the busy units", () => unitUsage(host, true))
    : null;
  const busy: Tally = new Map(
    units?.flatMap(({ name, cpu_cores: cores }) =>
      cores && cores >= LEAST_BUSY_CORES ? [[name, cores]] : [],
    ),
  );
  noteLargest(
    notes,
    "The busiest units, where 100% is one core:",
    busy,
    (cores) => `${Math.round(cores * 100)}%`,
  );
  await noteKernelLog(inquiry, notes, (line) => /temperature|thermal|overheat/i.test(line));
};
