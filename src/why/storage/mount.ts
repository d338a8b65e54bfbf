// Nothing here looks at the mount point itself, which could hang.

import { isSystemdRunning } from "../../host/host.ts";
import type { Mount } from "../../host/mounts.ts";
import { deviceAt, devicesUnder } from "../../probes/storage/block-devices.ts";
import { readBootDisks } from "../../probes/storage/boot-disks.ts";
import { readFstab } from "../../probes/storage/fstab.ts";
import { nodeOf, serverOf } from "../../probes/storage/mount-source.ts";
import { mountPointOf } from "../../util/mount-unit.ts";
import type { Explainer, Inquiry } from "../explainer.ts";
import { noteBlocked, visibleProcesses } from "../machine/consumers.ts";
import type { Notes } from "../notes.ts";
import { mentions, noteJournal, noteKernelLog } from "../steps.ts";
import { deviceOf, mountAt, noteDevice } from "./disks.ts";

export const STOPS_THE_BOOT =
  "The next boot would end in emergency mode. With nofail on its line in /etc/fstab, it would go on.";

async function explainSilent(inquiry: Inquiry, notes: Notes, mount: Mount): Promise<void> {
  const { host } = inquiry;
  const { name: server, address } = serverOf(mount);
  notes.say(`It is ${mount.type} from ${mount.source}${address ? `, whose server is at ${address}` : ""}.`);
  const device = deviceOf(host, mount);
  if (device) noteDevice(host, notes, "", device);
  const processes = await notes.attempt("the processes", () => visibleProcesses(inquiry, notes));
  if (processes) noteBlocked(processes, inquiry, notes);

  const names = [server, address, ...(device ? devicesUnder(host.files, device) : [])];
  await noteKernelLog(inquiry, notes, mentions(names.flatMap((name) => name || [])), "info");
}

async function explainAbsent(inquiry: Inquiry, notes: Notes): Promise<void> {
  const { host, subject } = inquiry;
  // The options are left out, since they can hold a password.
  const entry = readFstab(host).findLast(({ mountPoint }) => mountPoint === subject);
  notes.say(
    entry ? `/etc/fstab mounts it from ${entry.source}, as ${entry.type}.` : "/etc/fstab does not list it.",
  );
  const node = entry && nodeOf(entry.source);
  const device = node && deviceAt(host.files, node);
  if (device) noteDevice(host, notes, "attached", device);
  else if (node) notes.say(`There is no ${node}: the disk is not attached, or has been formatted anew.`);
  if (readBootDisks(host).missing.some(({ mount }) => mount === subject)) notes.say(STOPS_THE_BOOT);

  const isOwn = (unit = "") => unit.endsWith(".mount") && mountPointOf(unit) === subject;
  if (isSystemdRunning(host))
    await noteJournal(inquiry, notes, "the log of its mount unit", {
      matches: ["_PID=1", "+", "_COMM=mount", "+", "SYSLOG_IDENTIFIER=mount", "_UID=0"],
      fields: ["UNIT", "_SYSTEMD_UNIT"],
      options: ["--boot"],
      accepts: ({ fields }) => isOwn(fields.UNIT) || isOwn(fields._SYSTEMD_UNIT),
    });
  if (device) await noteKernelLog(inquiry, notes, mentions(devicesUnder(host.files, device)));
}

export const explain: Explainer = (inquiry, notes) => {
  const mount = mountAt(inquiry.host, inquiry.subject);
  return mount ? explainSilent(inquiry, notes, mount) : explainAbsent(inquiry, notes);
};
