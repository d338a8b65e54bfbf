import { readFans, throttleCount } from "../../probes/machine/sensors/cooling.ts";
import { counted } from "../../render/units.ts";
import type { Explainer } from "../explainer.ts";
import { noteKernelLog } from "../steps.ts";
import { noteUnits, visibleProcesses } from "./consumers.ts";

export const explain: Explainer = async (inquiry, notes) => {
  const { host } = inquiry;
  const throttled = throttleCount(host.files);
  if (throttled)
    notes.say(`The processor has slowed down for heat ${counted(throttled, "time")} since the boot.`);
  const fans = await readFans(host);
  notes.say(fans.length > 0 ? "The fans, of which an unused header shows 0:" : "No fan reports its speed.");
  for (const { name, rpm } of fans) notes.row(`${rpm} rpm`, name, { name, rpm });
  const processes = await notes.attempt("the processes", () => visibleProcesses(inquiry, notes));
  await noteUnits(processes ?? [], "cores", inquiry, notes);
  await noteKernelLog(inquiry, notes, (line) => /temperature|thermal|overheat/i.test(line));
};
