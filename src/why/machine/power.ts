import type { Explainer } from "../explainer.ts";
import { noteKernelLog } from "../steps.ts";

/** The firmware's flags, from the lowest bit. Sixteen bits higher, each tells of the time since the boot. */
const FLAGS = ["under-voltage", "a capped frequency", "throttling", "the soft temperature limit"];
const SINCE_BOOT = 16;

export const explain: Explainer = async (inquiry, notes) => {
  const { host } = inquiry;
  const board = host.files.readValue("/sys/firmware/devicetree/base/model");
  if (board) notes.say(`The board is a ${board}.`);
  if (host.findProgram("vcgencmd"))
    await notes.attempt("the firmware's flags", async () => {
      const bits = Number((await host.output("vcgencmd", ["get_throttled"])).split("=")[1]);
      for (const [time, shift] of Object.entries({ now: 0, "since the boot": SINCE_BOOT })) {
        const raised = FLAGS.filter((_, bit) => bits & (1 << (bit + shift)));
        if (raised.length > 0) notes.say(`The firmware reports ${time}: ${raised.join(", ")}.`);
      }
    });
  await noteKernelLog(
    inquiry,
    notes,
    (line) => /under-?voltage|voltage normali[sz]ed|over-current/i.test(line),
    "info",
  );
};
