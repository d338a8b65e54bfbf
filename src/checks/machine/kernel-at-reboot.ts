import { isContainer } from "../../probes/machine/guest.ts";
import { kernelFlaw } from "../../probes/upkeep/boot/kernel-flaws.ts";
import { kernelThatWouldBoot } from "../../probes/upkeep/boot/next-kernel.ts";
import type { RebootPart } from "../reboot-part.ts";
import { alerts } from "./boot-kernel.ts";

export const kernelAtReboot: RebootPart = async (host) => {
  if (isContainer(host.files)) return { findings: [] };
  const next = await kernelThatWouldBoot(host);
  // Some loaders keep their menu from all but root.
  if (!next && host.uid !== 0) return { findings: [], needsRoot: ["the kernel that would boot"] };
  return {
    findings: alerts({ flaw: kernelFlaw(host, next), hasLasted: true }),
    unchecked: next && !next.image ? [`kernel ${next.release}, which would boot but was not found`] : [],
    unknowable: next ? [] : ["which kernel would boot"],
  };
};
