import type { Host } from "../../host/host.ts";
import type { Finding, Wording } from "../../model/finding.ts";
import { type KernelFlaw, kernelFlaw } from "../../probes/upkeep/boot/kernel-flaws.ts";
import { kernelThatWouldBoot } from "../../probes/upkeep/boot/next-kernel.ts";
import { shellWord } from "../../util/shell.ts";
import type { Previous } from "../check.ts";

export const section = "boot";

interface BootKernel {
  flaw: KernelFlaw | null;
  hasLasted: boolean;
}

/** One sample may fall into an upgrade, which builds the modules and the initramfs last. */
export async function collect(host: Host, previous: Previous<BootKernel>): Promise<BootKernel> {
  const flaw = kernelFlaw(host, await kernelThatWouldBoot(host));
  return { flaw, hasLasted: flaw !== null && previous?.data.flaw?.release === flaw.release };
}

export function confirm(host: Host, data: BootKernel): Promise<BootKernel> {
  return collect(host, { time: host.now(), data });
}

function wordingOf(flaw: KernelFlaw): Wording {
  const release = shellWord(flaw.release);
  const detail = `${flaw.release} would boot`;
  if (flaw.lacks === "module")
    return {
      message: `the next kernel lacks the ${flaw.names.length > 1 ? "modules" : "module"} ${flaw.names.join(", ")}`,
      detail,
      next: `dkms autoinstall -k ${release}`,
    };
  const next = flaw.lacks === "modules" ? `ls -l /lib/modules/${release}` : "ls -l /boot";
  return { message: `the next kernel has no ${flaw.lacks}`, detail, next };
}

export function alerts({ flaw, hasLasted }: BootKernel): Finding[] {
  return flaw && hasLasted ? [{ id: "startup:kernel", severity: "critical", ...wordingOf(flaw) }] : [];
}
