import { sampleTwice } from "../../host/rates.ts";
import { readCpuTicks, stolenShare } from "../../probes/machine/steal.ts";
import { UNKNOWN } from "../../render/units.ts";
import type { Explainer, Inquiry } from "../explainer.ts";
import type { Notes } from "../notes.ts";
import { noteProcesses, visibleProcesses } from "./consumers.ts";

const MEASURE_MS = 500;

const percent = (share: number | null) => (share === null ? UNKNOWN : `${Math.round(share * 100)}%`);

export async function noteSteal({ host }: Inquiry, notes: Notes): Promise<void> {
  if (!readCpuTicks(host.files)) return;
  const { before, after } = await sampleTwice(
    host,
    "cpu",
    "stolen ticks",
    () => readCpuTicks(host.files),
    MEASURE_MS,
  );
  if (!before || !after) return;
  const [now, sinceBoot] = [stolenShare(before, after), stolenShare({ total: 0, stolen: 0 }, after)];
  notes.say(
    `Steal, the CPU time that a hypervisor keeps back, is ${percent(now)} just now and ${percent(sinceBoot)} since the boot.`,
    { steal_ratio: now, steal_ratio_since_boot: sinceBoot },
  );
}

export const explain: Explainer = async (inquiry, notes) => {
  await notes.attempt("the steal", () => noteSteal(inquiry, notes));
  notes.say("Either the host is overbooked, or this machine has used up its CPU credits or its cap.");
  const processes = await visibleProcesses(inquiry, notes);
  noteProcesses("The busiest processes, where 100% is one core:", processes, "cores", inquiry, notes);
};
