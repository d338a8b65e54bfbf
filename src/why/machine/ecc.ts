import { readMemoryModules } from "../../probes/machine/hardware.ts";
import { UNKNOWN } from "../../render/units.ts";
import type { Explainer } from "../explainer.ts";
import { noteKernelLog } from "../steps.ts";

export const explain: Explainer = async (inquiry, notes) => {
  const [controller = "", isCorrected] = inquiry.subject.split(":");
  const modules = readMemoryModules(inquiry.host.files, controller);
  for (const { label, uncorrected, corrected } of modules.filter(
    (each) => each.uncorrected || each.corrected,
  ))
    notes.row("", `${label}: ${uncorrected ?? UNKNOWN} uncorrectable, ${corrected ?? UNKNOWN} corrected`, {
      label,
      uncorrected,
      corrected,
    });
  if (!modules.some((each) => (isCorrected ? each.corrected : each.uncorrected)))
    notes.say(
      `The controller does not say which module had the ${isCorrected ? "corrected" : "uncorrectable"} errors.`,
    );
  await noteKernelLog(inquiry, notes, (line) => /^EDAC |\[Hardware Error\]|^Memory failure/.test(line));
};
