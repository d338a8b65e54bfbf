import { type JournalEntry, readJournal } from "../../probes/journal.ts";
import { devicesUnder, devicesWithId, udevProperty } from "../../probes/storage/block-devices.ts";
import { type Member, readMembers } from "../../probes/storage/mdstat.ts";
import { counted } from "../../render/units.ts";
import type { Explainer, Inquiry } from "../explainer.ts";
import type { Notes } from "../notes.ts";
import { look, mentions, noteKernelLog, when } from "../steps.ts";
import { noteDevice } from "./disks.ts";
import { explainPool } from "./pool.ts";

function stateOf({ states, slot }: Member): string {
  if (states.includes("faulty")) return "failed";
  if (states.includes("in_sync")) return "in sync";
  if (states.includes("journal")) return "journal";
  return slot === null ? "spare" : "rebuilding";
}

/** The disks that still carry the array's id, although they are no longer in it. */
function formerMembers({ host: { files } }: Inquiry, members: string[]): string[] {
  const id = members.map((device) => udevProperty(files, device, "ID_FS_UUID")).find(Boolean);
  // The paths below a multipath member, and the disk around a partition, can carry the id too.
  const inUse = members.flatMap((device) => devicesUnder(files, device));
  return id ? devicesWithId(files, id).filter((device) => !inUse.includes(device)) : [];
}

/** The kernel forgets a disk that is gone, but smartd logs each one's serial number when it starts. */
async function noteVanished(inquiry: Inquiry, notes: Notes, listed: string[]): Promise<void> {
  const { host, subject } = inquiry;
  const lastBefore = async (time: number, matches: string[], accepts: (message: string) => boolean) => {
    const isWanted = (entry: JournalEntry) => entry.time <= time && accepts(entry.message);
    return (await readJournal(host, { matches, options: ["--boot"], limit: 1, accepts: isWanted }))[0];
  };
  const failedIn = (line: string) =>
    line.includes(`:${subject}: `) && /Disk failure on ([^,]+),/.exec(line)?.[1];
  const failure = await lastBefore(Infinity, ["_TRANSPORT=kernel"], (line) => Boolean(failedIn(line)));
  const device = failure && failedIn(failure.message);
  if (!device || listed.includes(device)) return;
  const disk = device.replace(/^(nvme\d+)n.*|^(sd[a-z]+)\d*$/, "$1$2");
  const isItsLabel = (line: string) => mentions([`/dev/${disk}`])(line) && line.includes("S/N:");
  const label = await lastBefore(failure.time, ["_COMM=smartd", "_UID=0"], isItsLabel);
  const serial = /S\/N: ?([^,]+)/.exec(label?.message ?? "")?.[1] ?? null;
  const known = serial ? `, and smartd knew it by serial ${serial}` : "";
  notes.say(`The disk that was /dev/${device} failed on ${when(inquiry, failure.time)}${known}.`, {
    device: `/dev/${device}`,
    serial,
  });
}

export const explain: Explainer = async (inquiry, notes) => {
  const { host, subject } = inquiry;
  const folder = `/sys/block/${subject}/md`;
  if (!host.files.exists(folder)) return explainPool(inquiry, notes);

  const members = readMembers(host.files, subject);
  const names = members.map(({ device }) => device);
  const former = formerMembers(inquiry, names);
  for (const member of members) {
    const remark = member.errors > 0 ? counted(member.errors, "read error") : "";
    noteDevice(host, notes, stateOf(member), member.device, remark);
  }
  for (const device of former)
    noteDevice(host, notes, "dropped", device, "it is attached, but out of the array");

  const mismatches = host.files.readNumber(`${folder}/mismatch_cnt`);
  if (mismatches) notes.say(`The last check found ${counted(mismatches, "sector")} that did not match.`);
  const accountedFor = former.length + members.filter((member) => stateOf(member) !== "spare").length;
  const gone = Number.parseInt(host.files.readValue(`${folder}/raid_disks`) ?? "", 10) - accountedFor;
  if (gone > 0 && host.files.readValue(`${folder}/array_state`) !== "inactive") {
    notes.say(
      `${counted(gone, "disk is", "disks are")} gone: look for a serial number that is not listed here.`,
    );
    await look(notes, "the kernel's log", () => noteVanished(inquiry, notes, [...names, ...former]));
  }
  const devices = [...names, ...former].flatMap((device) => devicesUnder(host.files, device));
  await noteKernelLog(inquiry, notes, mentions([subject, ...devices]));
};
