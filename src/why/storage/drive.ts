import path from "node:path";
import { devicesOfDrive, devicesOver } from "../../probes/storage/block-devices.ts";
import { readWear } from "../../probes/storage/drive-wear.ts";
import type { Explainer } from "../explainer.ts";
import { look, mentions, noteKernelLog } from "../steps.ts";
import { deviceOf, noteDevice } from "./disks.ts";

export const explain: Explainer = async (inquiry, notes) => {
  const { host, subject } = inquiry;
  const drive = path.basename(subject);
  const own = devicesOfDrive(host.files, drive);
  for (const device of own) noteDevice(host, notes, "", device);

  const devices = own.flatMap((device) => devicesOver(host.files, device));
  const mounts = host.mounts.all.filter((mount) => devices.includes(deviceOf(host, mount) ?? ""));
  const held = [
    ...devices.filter((name) => /^md\d+$/.test(name)),
    ...mounts.map(({ mountPoint }) => mountPoint),
  ];
  if (held.length > 0) notes.say(`It holds ${[...new Set(held)].join(", ")}.`);

  await look(notes, "the drive's counters", async () => {
    const counters = await readWear(host, drive);
    if (counters === null) return notes.say("It is asleep, and was not woken for its counters.");
    for (const { name, value, isFailing } of counters)
      notes.row(value, isFailing ? `${name}, failing now` : name, { name, value, failing: isFailing });
  });
  await noteKernelLog(inquiry, notes, mentions([drive, ...devices]));
};
