import { basename } from "node:path";
import { orNull } from "../../../host/errors.ts";
import { readBytes } from "../../../host/files.ts";
import type { Host } from "../../../host/host.ts";
import { isContainer } from "../../machine/guest.ts";
import { releaseInName } from "../reboot.ts";
import { type Choice, listBootFolder } from "./entries.ts";
import { grubChoice } from "./grub.ts";
import { raspberryPiChoice } from "./raspberry-pi.ts";
import { systemdBootChoice, usesSystemdBoot } from "./systemd-boot.ts";

export interface NextKernel {
  release: string;
  chosenBy: "Proxmox's pin" | "systemd-boot" | "GRUB" | "the Raspberry Pi's firmware";
  /** Null if the file was not found. */
  image: string | null;
  /** The files that the loader's entry names, as it names them, and where each was found. */
  initramfs: { name: string; path: string | null }[];
}

const PROXMOX_PINS = ["/etc/kernel/next-boot-pin", "/etc/kernel/proxmox-boot-pin"];

/** A loader's path may begin with a device or a btrfs subvolume, so ever shorter endings of it are tried. */
function find(host: Host, roots: string[], name: string): string | null {
  const steps = name
    .replace(/^\(.*?\)/, "")
    .split("/")
    .filter(Boolean);
  const paths = steps.flatMap((_, index) => roots.map((root) => `${root}/${steps.slice(index).join("/")}`));
  return paths.find((path) => !host.mayHang(path) && host.files.exists(path)) ?? null;
}

/** An x86 image points to its version from its setup header. */
function releaseInHeader(image: Buffer): string | null {
  if (image.toString("latin1", 0x202, 0x206) !== "HdrS") return null;
  const start = image.readUInt16LE(0x20e) + 0x200;
  return /^\d[!-~]+/.exec(image.toString("latin1", start, start + 128))?.[0] ?? null;
}

/** For an image without a version in its name: a link to one that has, an x86 image, or a copy. */
function releaseOfFile(host: Host, path: string): string | null {
  const { files } = host;
  const head = (file: string) => orNull(() => readBytes(files.locate(file), 64 * 1024));
  const [start, size] = [head(path), files.stat(path)?.size];
  const isCopy = (file: string) =>
    !host.mayHang(file) && files.stat(file)?.size === size && start && head(file)?.equals(start);
  const original = () =>
    listBootFolder(host, "/boot").find((name) => releaseInName(name) && isCopy(`/boot/${name}`));
  return (
    releaseInName(basename(files.resolve(path) ?? "")) ??
    (start && orNull(() => releaseInHeader(start))) ??
    releaseInName(original() ?? "")
  );
}

function kernelOf(host: Host, chosenBy: NextKernel["chosenBy"], choice: Choice | null): NextKernel | null {
  if (!choice?.image) return null;
  const image = find(host, choice.roots, choice.image);
  // kernel-install names it TOKEN/RELEASE/linux.
  const named = releaseInName(basename(choice.image)) ?? /\/(\d+\.[^/]+)\/linux$/.exec(choice.image)?.[1];
  const release = named ?? (image && releaseOfFile(host, image));
  const initramfs = choice.initramfs.map((name) => ({ name, path: find(host, choice.roots, name) }));
  return release ? { release, chosenBy, image, initramfs } : null;
}

/** The kernel that a reboot would start; null if that is unknown. Throws `NeedsRoot` where only root could tell. */
export async function kernelThatWouldBoot(host: Host): Promise<NextKernel | null> {
  const { files } = host;
  if (isContainer(files)) return null;
  const pin = PROXMOX_PINS.map((path) => files.readValue(path)).find(Boolean);
  if (pin) {
    const entry = { title: pin, id: pin, image: `/vmlinuz-${pin}`, initramfs: [`/initrd.img-${pin}`] };
    const pinned = kernelOf(host, "Proxmox's pin", { ...entry, roots: ["/boot"] });
    if (pinned?.image) return pinned;
  }
  // proxmox-boot-tool keeps the real menu on partitions that are not mounted.
  if (files.exists("/etc/kernel/proxmox-boot-uuids")) return null;
  if (usesSystemdBoot(host)) return kernelOf(host, "systemd-boot", await systemdBootChoice(host));
  return (
    kernelOf(host, "GRUB", grubChoice(host)) ??
    kernelOf(host, "the Raspberry Pi's firmware", raspberryPiChoice(host))
  );
}
