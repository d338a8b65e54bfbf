import { devicesUnder, devicesWithId, udevProperty } from "../../probes/storage/block-devices.ts";
import { type Member, readMembers } from "../../probes/storage/mdstat.ts";
import { lastFailedMember, serialAt } from "../../probes/storage/vanished-disk.ts";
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

async function noteVanished(inquiry: Inquiry, notes: Notes, listed: string[]): Promise<void> {
  const { host, subject } = inquiry;
  const failure = await lastFailedMember(host, subject);
  if (!failure || listed.includes(failure.device)) return;
  const { device } = failure;
  const serial = await serialAt(host, device, failure.time);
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
