import { kernelRelease } from "../../probes/machine/system.ts";
import { pathOfSource, readBootDisks } from "../../probes/storage/boot-disks.ts";
import { kernelFlaw, moduleIndex } from "../../probes/upkeep/boot/kernel-flaws.ts";
import { kernelThatWouldBoot } from "../../probes/upkeep/boot/next-kernel.ts";
import { shellWord } from "../../util/shell.ts";
import type { Explainer, Inquiry } from "../explainer.ts";
import type { Notes } from "../notes.ts";
import { look } from "../steps.ts";
import { mountAt } from "./disks.ts";
import { STOPS_THE_BOOT } from "./mount.ts";

async function explainKernel({ host }: Inquiry, notes: Notes): Promise<void> {
  const next = await look(notes, "the boot loader's menu", () => kernelThatWouldBoot(host));
  if (!next) return;
  const { release, chosenBy, initramfs } = next;
  notes.say(`${kernelRelease(host)} runs now, and ${chosenBy} would start ${release}.`, { release });
  if (initramfs.length === 0) notes.say("Its entry names no initramfs.");
  for (const { name, path } of initramfs)
    notes.row(path === null ? "missing" : host.files.stat(path)?.size ? "present" : "empty", path ?? name);
  notes.row(moduleIndex(host, release) ? "present" : "missing", `/lib/modules/${release}/modules.dep`);
  const flaw = kernelFlaw(host, next);
  if (flaw?.lacks === "module")
    for (const name of flaw.names) notes.row("missing", `${name}, which is loaded`);
  if (flaw?.lacks !== "initramfs") return;
  if (host.findProgram("update-initramfs")) notes.next = `update-initramfs -c -k ${shellWord(release)}`;
  else if (host.findProgram("dracut")) notes.next = `dracut --force --kver ${shellWord(release)}`;
  if (initramfs.length === 0) notes.say("Once it is built, the boot loader's menu must be made anew.");
}

function explainDisk({ host, subject }: Inquiry, notes: Notes): void {
  const disk = readBootDisks(host).missing.find(({ mount }) => mount === subject);
  if (!disk) {
    notes.say("Its device is there now, or the boot no longer needs it.");
    return;
  }
  const { table, source } = disk;
  notes.say(`${table} names ${source}, and there is no ${pathOfSource(source)}.`, { table, source });
  const mount = mountAt(host, subject);
  if (mount) notes.say(`It is now mounted from ${mount.source}.`);
  notes.say(STOPS_THE_BOOT);
}

export const explain: Explainer = (inquiry, notes) =>
  inquiry.subject === "kernel" ? explainKernel(inquiry, notes) : explainDisk(inquiry, notes);
