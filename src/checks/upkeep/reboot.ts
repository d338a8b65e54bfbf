import { type Host, requireLinux } from "../../host/host.ts";
import type { Finding } from "../../model/finding.ts";
import type { CollectContext } from "../../model/source.ts";
import { kernelRelease } from "../../probes/machine/system.ts";
import { isNewerVersion, type Reboot, readReboot } from "../../probes/upkeep/reboot.ts";
import { someOf } from "../../render/prose.ts";
import { counted } from "../../render/units.ts";

type PendingReboot = Reboot & { runningKernel: string | null; losses?: number | null };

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

const isPending = ({ isRequired, newerKernel }: Reboot) => isRequired || newerKernel !== null;

export async function readPending(host: Host): Promise<PendingReboot> {
  requireLinux(host);
  const reboot = readReboot(host);
  return reboot.hasNewerImage ? withLoadersChoice(host, reboot) : { ...reboot, runningKernel: null };
}

export async function collect(host: Host, _: unknown, { config }: CollectContext): Promise<PendingReboot> {
  const reboot = await readPending(host);
  if (!isPending(reboot)) return reboot;
  return { ...reboot, losses: await (await import("./reboot-losses.ts")).countLosses(host, config) };
}

export function alerts(reboot: PendingReboot): Finding[] {
  if (!isPending(reboot)) return [];
  const { packages, newerKernel, runningKernel, losses } = reboot;
  // A count of none is not shown, since the sample leaves out the tests of the servers' configs.
  const details = [
    newerKernel && `now on ${runningKernel}`,
    losses && `${counted(losses, "thing")} would not come back`,
  ];
  const named = someOf(packages, MOST_PACKAGES_NAMED);
  const purpose = newerKernel === null ? named && ` for ${named}` : ` to run kernel ${newerKernel}`;
  return [
    {
      id: "reboot:required",
      severity: "warning",
      message: `a reboot is required${purpose}`,
      detail: details.filter(Boolean).join("; ") || null,
      next: "sysstatus reboot-check",
    },
  ];
}
