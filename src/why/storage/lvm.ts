import { NeedsRoot } from "../../host/errors.ts";
import { devicesWithId } from "../../probes/storage/block-devices.ts";
import {
  isInvalidSnapshot,
  isLogLineAbout,
  lvmName,
  type Mapping,
  poolUsage,
  raidDisks,
  readMappings,
  thinVolumes,
} from "../../probes/storage/device-mapper.ts";
import { readGroupLayout } from "../../probes/storage/lvm-backup.ts";
import { formatSize } from "../../render/units.ts";
import type { Explainer, Inquiry } from "../explainer.ts";
import type { Notes } from "../notes.ts";
import { look, noteKernelLog, noteLargest } from "../steps.ts";
import { noteDevice } from "./disks.ts";

function notePool({ host, config }: Inquiry, notes: Notes, pool: Mapping, all: Mapping[]): void {
  const size = (bytes: number) => formatSize(bytes, config.display);
  const usage = poolUsage(pool);
  if (!usage) return;
  const { data, metadata, isOutOfSpace } = usage;
  notes.say(
    `It has used ${size(data * pool.bytes)} of ${size(pool.bytes)}, and ${Math.ceil(metadata * 100)}% of its metadata space.`,
  );
  if (isOutOfSpace) notes.say("It is out of space, so writes to new blocks wait or fail.");
  noteLargest(notes, "Its active volumes hold:", thinVolumes(host.files, pool, all), size);
}

async function noteMappings(inquiry: Inquiry, notes: Notes): Promise<Mapping[]> {
  const { host, subject } = inquiry;
  if (host.uid !== 0) throw new NeedsRoot();
  const all = await readMappings(host);
  const own = all.filter(({ name }) =>
    [lvmName(name).split("/")[0], lvmName(name.replace(/-tpool$/, ""))].includes(subject),
  );
  for (const mapping of own) {
    const { name, target } = mapping;
    const { count, failed } = raidDisks(mapping);
    if (failed.length > 0)
      notes.say(`${lvmName(name)} has lost disk ${failed.join(" and ")} of its ${count}.`);
    if (isInvalidSnapshot(mapping))
      notes.say("The kernel has given the snapshot up. Its origin is unharmed.");
    if (target === "thin-pool" && subject.includes("/")) notePool(inquiry, notes, mapping, all);
  }
  return own;
}

function noteGroup({ host, config }: Inquiry, notes: Notes, group: string): void {
  const { physicalVolumes, freeBytes } = readGroupLayout(host, group);
  notes.say(`The group ${group} has ${formatSize(freeBytes, config.display)} unallocated, and these disks:`, {
    free_bytes: freeBytes,
  });
  // Without udev's records, every disk would seem to be missing.
  if (!host.files.exists("/run/udev/data")) throw new Error("udev is not running");
  for (const { id, lastSeenAs } of physicalVolumes) {
    const [device] = devicesWithId(host.files, id);
    if (device) noteDevice(host, notes, "attached", device);
    else
      notes.row("missing", `last seen as ${lastSeenAs}, with the UUID ${id}`, { state: "missing", uuid: id });
  }
}

export const explain: Explainer = async (inquiry, notes) => {
  const [group = ""] = inquiry.subject.split("/");
  const own = await look(notes, "the state of the volumes", () => noteMappings(inquiry, notes));
  await look(notes, "the group's disks and free space", () => noteGroup(inquiry, notes, group));
  if (own)
    await noteKernelLog(
      inquiry,
      notes,
      (line) => own.some((each) => isLogLineAbout(inquiry.host.files, line, each)),
      "info",
    );
};
