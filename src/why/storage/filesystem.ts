// For both a filesystem with errors and one that has gone read-only, which is mostly the result of the first.

import path from "node:path";
import { devicesUnder, isWriteProtected } from "../../probes/storage/block-devices.ts";
import { btrfsSpaces } from "../../probes/storage/filesystems/btrfs-space.ts";
import { btrfsMembers, ext4Error } from "../../probes/storage/filesystems/health.ts";
import { formatSize } from "../../render/units.ts";
import { shellWord } from "../../util/shell.ts";
import type { Explainer, Inquiry } from "../explainer.ts";
import type { Notes } from "../notes.ts";
import { mentions, noteKernelLog, when } from "../steps.ts";
import { deviceOf, mountAt, noteDevice } from "./disks.ts";

function noteExt4Errors(inquiry: Inquiry, notes: Notes, device: string): void {
  const [first, last] = (["first", "last"] as const).map((which) =>
    ext4Error(inquiry.host.files, device, which),
  );
  const errors = first?.time === last?.time ? { last } : { first, last };
  for (const [which, error] of Object.entries(errors)) {
    if (!error) continue;
    const place = [error.place && `, in ${error.place}`, error.inode && `, at inode ${error.inode}`];
    notes.say(`Its ${which} error was on ${when(inquiry, error.time)}${place.filter(Boolean).join("")}.`);
  }
}

function noteBtrfsSpace({ host, config }: Inquiry, notes: Notes, device: string): void {
  const space = btrfsSpaces(host.files).find(({ devices }) => devices.includes(device));
  if (!space) return;
  const { data, metadata, reserve, unallocated } = space;
  const size = (bytes: number) => formatSize(bytes, config.display);
  notes.say(
    `Metadata uses ${size(metadata.used)} of its ${size(metadata.total)}, and ${size(reserve)} more is reserved.`,
  );
  notes.say(
    `Data uses ${size(data.used)} of its ${size(data.total)}, and ${size(unallocated)} is unallocated.`,
    {
      unallocated_bytes: unallocated,
    },
  );
}

export const explain: Explainer = async (inquiry, notes) => {
  const { host } = inquiry;
  const subject = inquiry.subject.replace(/^metadata:/, "");
  const mount = mountAt(host, subject);
  // One that is mounted only in another namespace goes by its device.
  const device = mount ? deviceOf(host, mount) : subject.startsWith("/dev/") ? path.basename(subject) : null;
  if (mount) notes.say(`It is ${mount.type} on ${mount.source}.`);
  if (device === null)
    return void (await noteKernelLog(inquiry, notes, mentions([mount?.source ?? subject])));
  if (subject !== inquiry.subject) {
    // It packs the emptiest chunks of data together, and gives the rest back.
    if (mount) notes.next = `btrfs balance start -dusage=10 ${shellWord(subject)}`;
    return noteBtrfsSpace(inquiry, notes, device);
  }

  const btrfs = btrfsMembers(host.files, device);
  const devices = btrfs?.devices ?? [device];
  for (const each of devices)
    noteDevice(
      host,
      notes,
      "",
      each,
      isWriteProtected(host.files, each) ? "the device is write-protected" : "",
    );
  for (const { id, isMissing, errors } of btrfs?.members ?? []) {
    if (isMissing) notes.say(`Its disk with devid ${id} is missing.`);
    if (errors.length > 0) notes.say(`Its disk with devid ${id} has counted ${errors.join(", ")}.`);
  }
  noteExt4Errors(inquiry, notes, device);
  if (mount?.superblockOptions.includes("errors=remount-ro"))
    notes.say("It is mounted with errors=remount-ro, so the first error stops all writing.");
  await noteKernelLog(inquiry, notes, mentions(devices.flatMap((each) => devicesUnder(host.files, each))));
};
