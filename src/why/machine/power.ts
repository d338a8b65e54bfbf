import { boardModel, readThrottling } from "../../probes/machine/hardware.ts";
import type { Explainer } from "../explainer.ts";
import { noteKernelLog } from "../steps.ts";

export const explain: Explainer = async (inquiry, notes) => {
  const { host } = inquiry;
  const board = boardModel(host.files);
  if (board) notes.say(`The board is a ${board}.`);
  if (host.findProgram("vcgencmd"))
    await notes.attempt("the firmware's flags", async () => {
      const { now, sinceBoot } = await readThrottling(host);
      for (const [time, raised] of Object.entries({ now, "since the boot": sinceBoot }))
        if (raised.length > 0) notes.say(`The firmware reports ${time}: ${raised.join(", ")}.`);
    });
  await noteKernelLog(
    inquiry,
    notes,
    (line) => /under-?voltage|voltage normali[sz]ed|over-current/i.test(line),
    "info",
  );
};
