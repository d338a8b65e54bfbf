import { bootTime, kernelRelease } from "../../probes/machine/system.ts";
import { kernelThatWouldBoot } from "../../probes/upkeep/boot/next-kernel.ts";
import { readReboot, rebootAskedAt } from "../../probes/upkeep/reboot.ts";
import type { Explainer } from "../explainer.ts";
import { noteSessions } from "../network/logins.ts";
import { look, when } from "../steps.ts";

export const explain: Explainer = async (inquiry, notes) => {
  const { host } = inquiry;
  const { packages, newerKernel } = readReboot(host);
  const [booted, running, askedAt] = [bootTime(host), kernelRelease(host), rebootAskedAt(host)];
  if (booted && running)
    notes.say(`Kernel ${running} has been running since ${when(inquiry, booted)}.`, { running });
  if (newerKernel) notes.say(`Kernel ${newerKernel} is installed.`, { installed: newerKernel });
  const next = await look(notes, "the boot loader's choice", () => kernelThatWouldBoot(host));
  if (next)
    notes.say(`A reboot would start kernel ${next.release}, as chosen by ${next.chosenBy}.`, {
      next: next.release,
    });
  if (askedAt)
    notes.say(
      `The reboot was last asked for on ${when(inquiry, askedAt)}${packages.length > 0 ? ", by:" : "."}`,
    );
  for (const name of packages) notes.row("", name, { name });
  await noteSessions(inquiry, notes);
};
