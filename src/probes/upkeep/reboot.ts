import type { Host } from "../../host/host.ts";
import { naturalOrder } from "../../util/lists.ts";
import { isContainer } from "../machine/guest.ts";
import { kernelRelease } from "../machine/system.ts";

export interface Reboot {
  isRequired: boolean;
  /** The packages that asked for it. */
  packages: string[];
  /** The newest of the running flavour. The boot loader may choose another. */
  newerKernel: string | null;
  /** Whether a kernel of any flavour is newer. Only then is the boot loader worth asking. */
  hasNewerImage: boolean;
}

/** Debian's flag, and SUSE's. */
const FLAGS = ["/run/reboot-required", "/var/run/reboot-required", "/run/reboot-needed"];
const MODULES = ["/usr/lib/modules", "/lib/modules"];
const VERSIONED_IMAGE = /^(?:vmlinu[xz]|Image|image|kernel)-(\d.*?)(?:\.gz|\.xz|\.old)?$/;
/** Words that count a distribution's releases or builds: `el9_4`, `deb13`, `arch1`, `lp155`. */
const BUILD_WORD =
  /(?<=[-.+])(?:el|fc|deb|bpo|lp|amzn|arch|artix|rc|rpt|rpi(?=\d+-rpi)|(zen|hardened|rt|xanmod|lqx))[\d_]*(uek)?\b/g;

/** `cloud,amd64`, of `6.1.0-28-cloud-amd64`. Only kernels of one flavour replace each other. */
function flavourOf(release: string): string {
  // Raspberry Pi's 2712 and Ubuntu's 64k are flavours, although they begin with a digit.
  const words = release.replace(BUILD_WORD, "$1$2").match(/(?<=[-.+])[a-z]\w*|(?<=-)\d+k\b|(?<=rpi-)\d+/g);
  return words?.join() ?? "";
}

const versionOf = (release: string) => /^[\d.-]*\d/.exec(release)?.[0] ?? "";

/** The version decides first, since 5.14.0-427.el9 is older than 5.14.0-427.13.1.el9_4. */
export function releaseOrder(a: string, b: string): number {
  const isFinal = (release: string) => Number(!/-rc\d/.test(release));
  // Debian's rebuild +deb13+1-amd64 follows +deb13-amd64, so the closing flavour is left out.
  const buildOf = (release: string) => release.replace(/(?:-(?!rc\d)[a-z]\w*)+$/, "");
  return (
    naturalOrder(versionOf(a), versionOf(b)) ||
    isFinal(a) - isFinal(b) ||
    naturalOrder(buildOf(a), buildOf(b))
  );
}

export function releaseInName(image: string): string | null {
  return VERSIONED_IMAGE.exec(image)?.[1] ?? null;
}

/** The kernels that could replace the running one; none where the host's own files have no say in what runs. */
function candidates(host: Host, running: string): string[] {
  const { files } = host;
  if (isContainer(files) || host.mayHang("/boot")) return [];
  const inBoot = files.list("/boot");
  const versioned = inBoot.flatMap((name) => releaseInName(name) ?? []);
  if (versioned.includes(running)) return versioned;

  // Arch and Alpine name the image without its version, and an upgrade removes the running kernel's modules.
  const directory = MODULES.find((path) => !host.mayHang(path) && files.exists(path));
  if (directory === undefined) return [];
  const has = (release: string, file: string) => files.exists(`${directory}/${release}/${file}`);
  const releases = files.list(directory).filter((release) => has(release, "modules.dep"));
  const withImage = releases.filter((release) => has(release, "vmlinuz"));
  if (withImage.includes(running)) return withImage;
  if (!inBoot.some((name) => /^vmlinuz-[a-z]|^kernel\w*\.img$/.test(name))) return [];
  return releases.includes(running) ? withImage : releases;
}

export function isNewerVersion(release: string, running: string): boolean {
  if (flavourOf(release) === flavourOf(running)) return releaseOrder(release, running) > 0;
  return naturalOrder(versionOf(release), versionOf(running)) > 0;
}

function newerKernels(host: Host): Pick<Reboot, "newerKernel" | "hasNewerImage"> {
  const running = kernelRelease(host) ?? "";
  const newer = (running ? candidates(host, running) : []).filter(
    (release) => release !== running && isNewerVersion(release, running),
  );
  const alike = newer.filter((release) => flavourOf(release) === flavourOf(running));
  return { newerKernel: alike.sort(releaseOrder).at(-1) ?? null, hasNewerImage: newer.length > 0 };
}

function localFlags(host: Host): string[] {
  return FLAGS.filter((path) => !host.mayHang(path));
}

export function readReboot(host: Host): Reboot {
  return host.once(readReboot, () => {
    const flag = localFlags(host).find((path) => host.files.exists(path));
    const listed = flag === undefined ? null : host.files.read(`${flag}.pkgs`, 65_536);
    return {
      isRequired: flag !== undefined,
      packages: [...new Set(listed?.match(/\S+/g))],
      ...(flag === undefined ? newerKernels(host) : { newerKernel: null, hasNewerImage: false }),
    };
  });
}

/** When a package last asked for the reboot. */
export function rebootAskedAt(host: Host): number | null {
  return (
    localFlags(host)
      .map((path) => host.files.stat(path)?.mtimeMs)
      .find(Boolean) ?? null
  );
}
