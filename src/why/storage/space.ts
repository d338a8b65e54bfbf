// A disk that is full, or soon will be, of bytes or of inodes.

import { kindOf } from "../../model/kinds.ts";
import { measure as measureMounts } from "../../probes/storage/filesystems/measure.ts";
import { visibleMounts } from "../../probes/storage/filesystems/select.ts";
import { type DeletedFiles, deletedFiles } from "../../probes/storage/space/deleted-files.ts";
import type { Measure, Place } from "../../probes/storage/space/places.ts";
import type { StoreOwner } from "../../probes/storage/space/stores.ts";
import { type SpaceUsage, scanSpace } from "../../probes/storage/space/tally.ts";
import { counted, formatSize } from "../../render/units.ts";
import { readableName } from "../../util/file-names.ts";
import { shellWord } from "../../util/shell.ts";
import type { Inquiry } from "../explainer.ts";
import type { Facts, Notes } from "../notes.ts";

/** What is counted, and how an amount of it is written. */
interface Scale {
  measure: Measure;
  figure(amount: number): string;
}

interface Row {
  amount: number;
  text: string;
  facts: Facts;
  next: string;
}

const KEEPERS: Record<StoreOwner, { name: string; next: string }> = {
  journal: { name: "The journal", next: "journalctl --disk-usage" },
  docker: { name: "Docker", next: "docker system df" },
  podman: { name: "Podman", next: "podman system df" },
  containerd: { name: "containerd", next: "ctr namespaces list" },
};

/** Shares of the whole: what is worth a line, what is worth a warning that figures differ, and what decides `next`. */
const [NOTABLE, ASTRAY, DOMINANT] = [0.001, 0.1, 0.4];

const grouped = (count: number) => String(count).replace(/\B(?=(?:\d{3})+$)/g, ",");

function lookInto({ path, type }: Place, measure: Measure): string {
  if (type === "file") return `ls -lh ${shellWord(path)}`;
  return `du -xh ${measure === "inodes" ? "--inodes" : "-a"} -d 1 ${shellWord(path)} | sort -h | tail`;
}

function placeRows(tally: SpaceUsage, measure: Measure): Row[] {
  return tally.places[measure].map((place) => {
    const { amount, type } = place;
    const path = readableName(place.path);
    const text = type === "rest" ? `the rest of ${path}` : path;
    return { amount, text, facts: { path, type }, next: lookInto(place, measure) };
  });
}

function deletedRows(deleted: DeletedFiles, whole: number, measure: Measure): Row[] {
  const files = measure === "bytes" ? deleted.largest.filter(({ bytes }) => bytes > whole * NOTABLE) : [];
  const rows = files.map(({ path, bytes, pid, name }) => ({
    amount: bytes,
    text: `${path}, deleted but held open by ${name} (pid ${pid})`,
    facts: { path, type: "deleted", pid, process: name },
    next: `ls -l /proc/${pid}/fd`,
  }));
  const amount = files.reduce((left, { bytes }) => left - bytes, deleted[measure]);
  if (amount <= whole * NOTABLE) return rows;
  const text = `${files.length > 0 ? "other " : ""}files that are deleted but held open`;
  return [
    ...rows,
    { amount, text, facts: { type: "deleted" }, next: `ls -l /proc/${deleted.largest[0]?.pid}/fd` },
  ];
}

function noteStores(tally: SpaceUsage, whole: number, { measure, figure }: Scale, notes: Notes): void {
  const isWhole = tally.isFinished && tally.refused === 0;
  for (const { keeper, path, [measure]: amount } of tally.stores) {
    if (amount <= whole * NOTABLE) continue;
    const held = `${isWhole ? "" : "at least "}${figure(amount)}${measure === "inodes" ? " inodes" : ""}`;
    notes.say(`${KEEPERS[keeper].name} holds ${held}, in ${path}.`, { keeper, path, [measure]: amount });
    if (amount > whole * DOMINANT) notes.next = KEEPERS[keeper].next;
  }
}

/** Why the files do not add up to what `df` says. */
function noteDifference(difference: number, type: string, { figure }: Scale, notes: Notes): void {
  if (difference < 0) {
    notes.say(
      "The files add up to more than is used, since data that is shared or compressed counts in full.",
    );
    return;
  }
  const snapshots = /^(?:btrfs|zfs|bcachefs)$/.test(type) ? "in snapshots, " : "";
  const where = `${snapshots}under a mount point, or in the filesystem's own records`;
  notes.say(`${figure(difference)} more is used than these files hold. It may be ${where}.`, {
    unaccounted_bytes: difference,
  });
}

function noteLimits(tally: SpaceUsage | null, { host, subject }: Inquiry, notes: Notes): void {
  if (!tally?.isFinished && host.deadline.expired)
    notes.gaps.add(`the time was up before ${subject} was counted`);
  if (tally?.failed) notes.gaps.add(`${counted(tally.failed, "entry", "entries")} could not be read`);
  if (tally?.refused) {
    const closed = counted(tally.refused, "place");
    if (host.uid === 0) notes.gaps.add(`${closed} refused even root`);
    else notes.needsRoot(`what is in ${closed} that you may not read`);
  }
  if (host.uid !== 0) notes.needsRoot("the deleted files that other users hold open");
}

export async function explain(inquiry: Inquiry, notes: Notes): Promise<void> {
  const { alert, subject, host, config } = inquiry;
  const mount = visibleMounts(host.mounts.all).find(({ mountPoint }) => mountPoint === subject);
  if (!mount) throw new Error(`${subject} is not mounted, so its files cannot be counted`);
  const usage = (await measureMounts(host, [mount]))(mount);
  if (!usage.responding) throw new Error(`${subject} was left alone: ${usage.reason}`);

  if (alert.detail) notes.say(`${alert.detail.replace(/^./, (first) => first.toUpperCase())}.`);
  const size = (bytes: number) => formatSize(bytes, config.display);
  const scale: Scale =
    kindOf(alert.id) === "inodes"
      ? { measure: "inodes", figure: grouped }
      : { measure: "bytes", figure: size };
  const { measure } = scale;
  const tallying = scanSpace(host, mount);
  const extent = ({ inodes, bytes }: SpaceUsage) => `${grouped(inodes)} files, ${size(bytes)}`;
  tallying.listeners.push((tally) => {
    notes.progress = `${subject}: ${extent(tally)}`;
  });
  const [deleted] = await Promise.all([
    notes.attempt("the open files", () => deletedFiles(host, mount)),
    notes.attempt(subject, () => tallying.ended),
  ]);

  const tally = tallying.latest;
  const used = usage.used_bytes ?? 0;
  const found = (tally?.[measure] ?? 0) + (deleted?.[measure] ?? 0);
  const whole = Math.max(found, measure === "bytes" ? used : 0);
  if (tally && !tally.isFinished)
    notes.say(
      `The count is partial: it has seen ${extent(tally)} of the ${size(used)} used. These hold at least:`,
    );
  else if (tally?.refused && measure === "bytes")
    notes.say(`What may be read holds ${size(found)} of the ${size(used)} that is used:`);
  const rows = [
    ...(tally ? placeRows(tally, measure) : []),
    ...(deleted ? deletedRows(deleted, whole, measure) : []),
  ];
  rows.sort((a, b) => b.amount - a.amount);
  for (const { amount, text, facts } of rows)
    notes.row(scale.figure(amount), text, { ...facts, [measure]: amount });
  // Only `zfs list`, which is the alert's own command, sees snapshots and other datasets.
  if (mount.type !== "zfs") notes.next = rows[0]?.next ?? null;
  if (tally) noteStores(tally, whole, scale, notes);

  noteLimits(tally, inquiry, notes);
  const isComplete = tally?.isFinished && notes.gaps.size === 0 && notes.rootWouldAdd.size === 0;
  if (isComplete && measure === "bytes" && Math.abs(used - found) > used * ASTRAY)
    noteDifference(used - found, mount.type, scale, notes);
}
