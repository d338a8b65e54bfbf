import type { ConfigTest } from "../../probes/network/config-test.ts";
import { sshdTest } from "../../probes/network/sshd-test.ts";
import { OFF_SWITCH, readSshdUnits } from "../../probes/network/sshd-units.ts";
import { sudoersTest } from "../../probes/network/sudoers-test.ts";
import type { Explainer } from "../explainer.ts";
import type { Notes } from "../notes.ts";
import { look } from "../steps.ts";

const OBSTACLES = {
  disabled: "Neither sshd's service nor its socket is enabled, and no other service pulls it in.",
  masked: "Its unit is masked, so nothing can start it again.",
  "switched off": `Its units are skipped while ${OFF_SWITCH} exists.`,
};

async function noteTest(notes: Notes, command: string, test: () => ConfigTest): Promise<void> {
  await look(notes, `the result of ${command}`, async () => {
    const complaint = await test().run();
    notes.say(complaint === null ? `${command} finds no fault.` : `${command} says:`);
    if (complaint !== null) notes.log(null, complaint);
  });
}

export const explain: Explainer = async ({ host, subject }, notes) => {
  if (subject === "sudoers") await noteTest(notes, "visudo -c", () => sudoersTest(host));
  else {
    const units = await notes.attempt("sshd's units", () => readSshdUnits(host));
    if (units?.obstacle) notes.say(OBSTACLES[units.obstacle], { unit: units.unit });
    await noteTest(notes, "sshd -t", () => sshdTest(host));
  }
  notes.say("Keep this session open until it is mended.");
};
