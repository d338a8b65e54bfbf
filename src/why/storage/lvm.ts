import { NeedsRoot } from "../../host/errors.ts";
import type { Tally } from "../../probes/machine/table-users.ts";
import { devicesWithId } from "../../probes/storage/block-devices.ts";
import { type Mapping, mappedDevice, readMappings } from "../../probes/storage/device-mapper.ts";
import { readGroupLayout } from "../../probes/storage/lvm-backup.ts";
import { formatSize } from "../../render/units.ts";
import type { Explainer, Inquiry } from "../explainer.ts";
import type { Notes } from "../notes.ts";
import { look, noteKernelLog, noteLargest } from "../steps.ts";
import { noteDevice } from "./disks.ts";

/** The kernel has `vg-my--pool` for `vg/my-pool`. */
const lvmName = (mapped: string) => mapped.replace(/--?/g, (dashes) => (dashes === "-" ? "/" : "-"));

function notePool({ host, config }: Inquiry, notes: Notes, pool: Mapping, all: Mapping[]): void {
  const size = (bytes: number) => formatSize(bytes, config.display);
  const [metadata = 0, data = 0] = pool.status.slice(1, 3).map((figures) => {
    const [used, total] = figures.split("/");
    return Number(used) / Number(total);
  });
  if (Number.isNaN(metadata + data)) return;
  notes.say(
    `It has used ${size(data * pool.bytes)} of ${size(pool.bytes)}, and ${Math.ceil(metadata * 100)}% of its metadata space.`,
  );
  if (pool.status.includes("out_of_data_space"))
    notes.say("It is out of space, so writes to new blocks wait or fail.");
  const holders = host.files.list(`/sys/block/${mappedDevice(host.files, pool.name)}/holders`);
  const volumes: Tally = new Map(
    all
      .filter(
        ({ name, target }) => target === "thin" && holders.includes(mappedDevice(host.files, name) ?? ""),
      )
      .map(({ name, status }) => [lvmName(name), Number(status[0]) * 512 || 0]),
  );
  noteLargest(notes, "Its active volumes hold:", volumes, size);
}

async function noteMappings(inquiry: Inquiry, notes: Notes): Promise<Mapping[]> {
  const { host, subject } = inquiry;
  if (host.uid !== 0) throw new NeedsRoot();
  const all = await readMappings(host);
  const own = all.filter(({ name }) =>
    [lvmName(name).split("/")[0], lvmName(name.replace(/-tpool$/, ""))].includes(subject),
  );
  for (const mapping of own) {
    const { name, target, status } = mapping;
    const health = (target === "raid" && status[2]) || "";
    const dead = [...health].flatMap((letter, index) => (letter === "D" ? index + 1 : []));
    if (dead.length > 0)
      notes.say(`${lvmName(name)} has lost disk ${dead.join(" and ")} of its ${health.length}.`);
    if (target === "snapshot" && /Invalid|Overflow/.test(status.join()))
      notes.say("The kernel has given the snapshot up. Its origin is unharmed.");
    if (target === "thin-pool" && subject.includes("/")) notePool(inquiry, notes, mapping, all);
  }
  return own;
}

/** The kernel names a pool by its device number, and a mirror or a snapshot not at all. */
function isAbout({ host: { files } }: Inquiry, line: string, { name, target }: Mapping): boolean {
  if (target === "raid") return /\bmdX: .*(?:fail|error)|^device-mapper: raid: .*fail/i.test(line);
  if (target === "snapshot") return line.startsWith("device-mapper: snapshots: ");
  const pool =
    target === "thin-pool" && line.startsWith("device-mapper: thin: ") && mappedDevice(files, name);
  return Boolean(pool) && line.includes(`: ${files.readValue(`/sys/block/${pool}/dev`)}: `);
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
    await noteKernelLog(inquiry, notes, (line) => own.some((each) => isAbout(inquiry, line, each)), "info");
};
