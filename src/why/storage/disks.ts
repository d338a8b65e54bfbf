import type { Host } from "../../host/host.ts";
import type { Mount } from "../../host/mounts.ts";
import { type Disk, deviceAt, disksUnder, isAttached } from "../../probes/storage/block-devices.ts";
import { blockDeviceOf } from "../../probes/storage/filesystems/describe.ts";
import type { Notes } from "../notes.ts";

/** What is printed on the disk's label. */
function labelOf({ model, serial }: Pick<Disk, "model" | "serial">): string {
  return [model, serial ? `serial ${serial}` : "serial unknown"].filter(Boolean).join(", ");
}

/** One row for a device, which names the disks that it lies on. */
export function noteDevice({ files }: Host, notes: Notes, state: string, device: string, remark = ""): void {
  const disks = disksUnder(files, device);
  const labels = disks.map((disk) => (disk.name === device ? "" : `on ${disk.name}, `) + labelOf(disk));
  const identity = isAttached(files, device) ? labels.join("; ") : "no longer attached";
  const [only] = disks.length === 1 ? disks : [];
  notes.row(state, `/dev/${device}: ${identity}${remark && `; ${remark}`}`, {
    device: `/dev/${device}`,
    state: state || null,
    model: only?.model ?? null,
    serial: only?.serial ?? null,
  });
}

export function mountAt(host: Host, point: string): Mount | undefined {
  return host.mounts.all.findLast(({ mountPoint }) => mountPoint === point);
}

/** The kernel's name for a mount's device, which it keeps after the disk has been pulled. */
export function deviceOf(host: Host, mount: Mount): string | null {
  const folder = blockDeviceOf(host, mount);
  if (!folder) return null;
  return (
    (host.files.resolve(folder) ?? deviceAt(host.files, mount.source) ?? mount.source).split("/").at(-1) ??
    null
  );
}
