import { deviceAt } from "../../probes/storage/block-devices.ts";
import { parsePoolDevices, parsePoolRemarks } from "../../probes/storage/zpool.ts";
import type { Inquiry } from "../explainer.ts";
import type { Notes } from "../notes.ts";
import { noteDevice } from "./disks.ts";

/** A ZFS pool. `-v` is left to the admin, since it reads from the disks. */
export async function explainPool({ host, subject }: Inquiry, notes: Notes): Promise<void> {
  const status = await host.output("zpool", ["status", "-P", subject]);
  for (const { name, state, errors, remark } of parsePoolDevices(status)) {
    const [read, write, checksum] = errors;
    const hasErrors = errors.some((count) => count !== "0");
    const remarks = [hasErrors && `${read} read, ${write} write and ${checksum} checksum errors`, remark]
      .filter(Boolean)
      .join("; ");
    // A name such as /dev/sdb may have passed to another disk since this one went.
    const isGone = state === "UNAVAIL" || state === "REMOVED";
    const device = isGone ? null : deviceAt(host.files, name);
    if (device) noteDevice(host, notes, state, device, remarks);
    else notes.row(state, remarks ? `${name}: ${remarks}` : name, { device: name, state });
  }
  for (const remark of parsePoolRemarks(status)) notes.say(remark);
}
