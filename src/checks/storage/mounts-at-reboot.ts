import { Absent } from "../../host/errors.ts";
import { type Host, isSystemdRunning } from "../../host/host.ts";
import type { Finding } from "../../model/finding.ts";
import { isContainer } from "../../probes/machine/guest.ts";
import { bootLinks } from "../../probes/services/boot-units.ts";
import { lacksSource, pathOfSource, readBootDisks } from "../../probes/storage/boot-disks.ts";
import { fstabEntries, hasOption, readFstab, realPath } from "../../probes/storage/fstab.ts";
import { configuredMounts, listMounts, listSwap, type Mounted } from "../../probes/storage/inventory.ts";
import { isMountedByService, madeByBoot } from "../../probes/storage/made-by-boot.ts";
import { mountPointOf } from "../../util/mount-unit.ts";
import { shellWord } from "../../util/shell.ts";
import { atReboot } from "../at-reboot.ts";
import type { RebootPart } from "../reboot-part.ts";
import { escapedPath } from "./mount-trouble.ts";

/** Proxmox and k3s mount their storage here. */
const MANAGED = /^\/(?:mnt\/pve|var\/lib\/rancher)\//;

/** A container engine binds its directory onto itself, which changes nothing that is seen there. */
function isBoundToItself({ mounts }: Host, point: string): boolean {
  const mount = mounts.all.findLast(({ mountPoint }) => mountPoint === point);
  const parent = mounts.all.find(({ id }) => id === mount?.parentId);
  if (!mount || parent?.deviceId !== mount.deviceId) return false;
  return `${parent.root}/${point.slice(parent.mountPoint.length)}`.replace(/\/+/g, "/") === mount.root;
}

function mountsItself(host: Host, { name, type }: Mounted): boolean {
  if (name === "/" || type === "zfs" || MANAGED.test(name) || isBoundToItself(host, name)) return true;
  return /^fuse(?:\.|$)/.test(type) && isMountedByService(host, name);
}

async function madeByHand(host: Host, paths: string[], type: "mount" | "swap"): Promise<string[]> {
  const unitOf = (path: string) => `${escapedPath(path)}.${type}`;
  const fromBoot = await madeByBoot(host, paths.map(unitOf));
  return paths.filter((path) => !fromBoot.has(unitOf(path)));
}

function unmounted(point: string, detail: string, next: string): Finding {
  return atReboot(`mount:${point}`, `${point} would not be mounted`, detail, next);
}

export const mountsAtReboot: RebootPart = async (host) => {
  const isGuest = isContainer(host.files);
  if (isGuest && !isSystemdRunning(host)) throw new Absent("the container's manager makes its mounts");
  const configured = new Set([...configuredMounts(host)].map((point) => realPath(host, point)));
  const mounts = listMounts(host, []).items.filter(({ isPassing }) => !isPassing);
  const unlisted = mounts.filter((mount) => !configured.has(mount.name) && !mountsItself(host, mount));
  const byHand = await madeByHand(
    host,
    unlisted.map(({ name }) => name),
    "mount",
  );
  const points = new Set(mounts.map(({ name }) => name));
  const stopping = readBootDisks(host)
    .missing.map(({ mount }) => realPath(host, mount))
    .filter((point) => points.has(point));
  const stale = readFstab(host)
    .filter((entry) => !isGuest && entry.mountPoint !== "/" && lacksSource(host, entry))
    .map(({ mountPoint }) => realPath(host, mountPoint))
    .filter((point) => points.has(point) && !stopping.includes(point));
  return {
    findings: [
      ...byHand.map((point) =>
        unmounted(
          point,
          "It is in neither /etc/fstab nor an enabled mount unit.",
          `findmnt ${shellWord(point)}`,
        ),
      ),
      ...stale.map((point) =>
        unmounted(point, "/etc/fstab names a device that is not there.", "findmnt --verify"),
      ),
    ],
    returning: { mount: points.size - new Set([...byHand, ...stale, ...stopping]).size },
  };
};

export const swapAtReboot: RebootPart = async (host) => {
  const listed = fstabEntries(host)
    .filter((entry) => entry.type === "swap" && !hasOption(entry, "noauto", "auto"))
    .flatMap(({ source }) => pathOfSource(source) ?? []);
  const enabled = bootLinks(host)
    .filter(({ unit, origin }) => origin === "admin" && unit.endsWith(".swap"))
    .map(({ unit }) => mountPointOf(unit.replace(/\.swap$/, "")));
  const configured = new Set([...listed, ...enabled].map((path) => realPath(host, path)));
  // A generator or a service sets zram up, and no table lists it.
  const unlisted = listSwap(host)
    .map(({ name }) => name)
    .filter((name) => !configured.has(name) && !name.startsWith("/dev/zram"));
  const findings = (await madeByHand(host, unlisted, "swap")).map((name) =>
    atReboot(
      `swap:${name}`,
      `swap on ${name} would stay off`,
      "It is in neither /etc/fstab nor an enabled swap unit.",
      "swapon --show",
    ),
  );
  return { findings };
};
