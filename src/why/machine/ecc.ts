import { readMemoryModules } from "../../probes/machine/hardware.ts";
import { UNKNOWN } from "../../render/units.ts";
import type { Explainer } from "../explainer.ts";
import { noteKernelLog } from "../steps.ts";

export const explain: Explainer = async (inquiry, notes) => {
  const modules = readMemoryModules(inquiry.host.files, inquiry.subject);
  for (const { label, uncorrected, corrected } of modules.filter(
    (each) => each.uncorrected || each.corrected,
  ))
    notes.row("", `${label}: ${uncorrected ?? UNKNOWN} uncorrectable, ${corrected ?? UNKNOWN} corrected`, {
      label,
      uncorrected,
      corrected,
    });
  if (!modules.some(({ uncorrected }) => uncorrected))
    notes.say("The controller does not say which module had the uncorrectable errors.");
  await noteKernelLog(inquiry, notes, (line) => /^EDAC |\[Hardware Error\]|^Memory failure/.test(line));
};
