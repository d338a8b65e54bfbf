import { type Host, requireLinux } from "../../host/host.ts";
import type { Finding } from "../../model/finding.ts";
import { kernelRelease } from "../../probes/machine/system.ts";
import { isNewerVersion, type Reboot, readReboot } from "../../probes/upkeep/reboot.ts";

type PendingReboot = Reboot & { runningKernel: string | null };

const MOST_PACKAGES_NAMED = 3;

export const section = "reboot";

/** Where the boot loader's choice is unknown, it is taken to be the newest kernel of the running flavour. */
async function withLoadersChoice(host: Host, reboot: Reboot): Promise<PendingReboot> {
  const { kernelThatWouldBoot } = await import("../../probes/upkeep/boot/next-kernel.ts");
  const [next, runningKernel] = [await kernelThatWouldBoot(host), kernelRelease(host) ?? ""];
  if (next === null) return { ...reboot, runningKernel };
  const newerKernel = isNewerVersion(next.release, runningKernel) ? next.release : null;
  return { ...reboot, newerKernel, runningKernel };
}

export function collect(host: Host): PendingReboot | Promise<PendingReboot> {
  requireLinux(host);
  const reboot = readReboot(host);
  return reboot.hasNewerImage ? withLoadersChoice(host, reboot) : { ...reboot, runningKernel: null };
}

export function alerts({ isRequired, packages, newerKernel, runningKernel }: PendingReboot): Finding[] {
  if (!isRequired && newerKernel === null) return [];
  const others = packages.length - MOST_PACKAGES_NAMED;
  const named = packages.slice(0, MOST_PACKAGES_NAMED).join(", ") + (others > 0 ? ` and ${others} more` : "");
  const purpose = newerKernel === null ? named && ` for ${named}` : ` to run kernel ${newerKernel}`;
  return [
    {
      id: "reboot:required",
      severity: "warning",
      message: `a reboot is required${purpose}`,
      detail: newerKernel === null ? null : `now on ${runningKernel}`,
      next: "reboot",
    },
  ];
}
