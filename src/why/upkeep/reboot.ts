import { bootTime, kernelRelease } from "../../probes/machine/system.ts";
import { readReboot, rebootAskedAt } from "../../probes/upkeep/reboot.ts";
import type { Explainer } from "../explainer.ts";
import { noteSessions } from "../network/logins.ts";
import { when } from "../steps.ts";

export const explain: Explainer = async (inquiry, notes) => {
  const { host } = inquiry;
  const { packages, newerKernel } = readReboot(host);
  const [booted, running, askedAt] = [bootTime(host), kernelRelease(host), rebootAskedAt(host)];
  if (booted && running)
    notes.say(`Kernel ${running} has been running since ${when(inquiry, booted)}.`, { running });
  if (newerKernel) notes.say(`Kernel ${newerKernel} is installed.`, { installed: newerKernel });
  if (askedAt)
    notes.say(
      `The reboot was last asked for on ${when(inquiry, askedAt)}${packages.length > 0 ? ", by:" : "."}`,
    );
  for (const name of packages) notes.row("", name, { name });
  await noteSessions(inquiry, notes);
};
