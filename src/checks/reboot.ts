import { type Host, requireLinux } from "../host/host.ts";
import type { Finding } from "../model/finding.ts";
import { kernelRelease } from "../probes/system.ts";
import { naturalOrder } from "../util/lists.ts";

export interface Reboot {
  isRequired: boolean;
  /** The packages that asked for it. */
  packages: string[];
  newerKernel: string | null;
}

/** Debian's flag, and SUSE's. */
const FLAGS = ["/run/reboot-required", "/var/run/reboot-required", "/run/reboot-needed"];
const MOST_PACKAGES_NAMED = 3;

/** `cloud-amd64`, of `6.1.0-28-cloud-amd64`. Only kernels of one flavour replace each other. */
function flavourOf(release: string): string {
  return (
    release
      .match(/(?<=[-.+])[a-z]\w*/g)
      ?.filter((word) => !/^(?:el|fc|deb|bpo)[\d_]*$/.test(word))
      .join() ?? ""
  );
}

function newerKernel(host: Host): string | null {
  const { files, mounts } = host;
  const running = kernelRelease(host);
  if (running === null || mounts.isBehindBlockingMount("/boot")) return null;
  const installed = files.list("/boot").flatMap((name) => /^vmlinuz-(\d.*)$/.exec(name)?.[1] ?? []);
  // In a container, or under a hypervisor's kernel, /boot has no say in what runs.
  if (!installed.includes(running)) return null;
  // The version alone is compared, since 5.14.0-427.el9 is older than 5.14.0-427.13.1.el9_4.
  const versionOf = (release: string) => /^[\d.-]*\d/.exec(release)?.[0] ?? "";
  const newest = installed
    .filter((release) => flavourOf(release) === flavourOf(running))
    .reduce(
      (best, release) => (naturalOrder(versionOf(release), versionOf(best)) > 0 ? release : best),
      running,
    );
  return newest === running ? null : newest;
}

export const section = "reboot";

export async function collect(host: Host): Promise<Reboot> {
  requireLinux(host);
  const flag = FLAGS.find((path) => host.files.exists(path));
  const listed = flag === undefined ? null : host.files.read(`${flag}.pkgs`, 65_536);
  return {
    isRequired: flag !== undefined,
    packages: [...new Set(listed?.match(/\S+/g))],
    newerKernel: flag === undefined ? newerKernel(host) : null,
  };
}

export function alerts({ isRequired, packages, newerKernel }: Reboot): Finding[] {
  if (!isRequired && newerKernel === null) return [];
  const others = packages.length - MOST_PACKAGES_NAMED;
  const named = packages.slice(0, MOST_PACKAGES_NAMED).join(", ") + (others > 0 ? ` and ${others} more` : "");
  const purpose = newerKernel === null ? named && ` for ${named}` : ` to run kernel ${newerKernel}`;
  return [{ id: "reboot:required", severity: "warning", message: `a reboot is required${purpose}` }];
}
