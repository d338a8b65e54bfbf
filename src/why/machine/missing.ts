import type { DisplayOptions } from "../../config/display-options.ts";
import type { Parts } from "../../probes/changes/inventory.ts";
import { storedInventory } from "../../probes/changes/inventory-store.ts";
import { isExpected, type Missing, missingLabel, stillMissing } from "../../probes/changes/missing.ts";
import { presentItems } from "../../probes/changes/stored-inventory.ts";
import { formatSize } from "../../render/units.ts";
import type { Explainer } from "../explainer.ts";
import { noteMore, when } from "../steps.ts";

const MOST_ROWS = 30;

function historyOf({ part, item }: Missing, found: Partial<Parts>, display: DisplayOptions): string {
  switch (part) {
    case "services":
      return item.wasEnabled ? "it is enabled, but does not run" : "it ran without being enabled";
    case "containers":
      return found.containers?.some(({ name }) => name === item.name)
        ? `${item.engine} has it, but has not started it; see its restart policy`
        : `${item.engine} is not running`;
    case "mounts":
      return `${item.source} (${item.type}) was mounted ${item.wasConfigured ? "at boot" : "by neither /etc/fstab nor an enabled unit"}`;
    case "ports":
      return "its service runs, but does not listen there";
    case "addresses":
      return `${item.name} was ${item.isDynamic ? "leased" : "set"} on ${item.link}`;
    case "bondMembers":
      return found.bondMembers?.some(({ bond }) => bond === item.bond)
        ? "the bond is there without it"
        : "the bond is gone, or has no links";
    case "disks":
      return `${item.model ?? "unknown model"}, ${item.hasSerial ? `serial number ${item.name}` : "no serial number"}`;
    case "memory":
      return `there are ${formatSize(found.memory?.[0]?.bytes ?? 0, display)} now`;
  }
}

export const explain: Explainer = async (inquiry, notes) => {
  const { host, config } = inquiry;
  if (host.uid !== 0) return notes.needsRoot("what is known of each thing that is missing");
  const stored = storedInventory(host);
  const found = presentItems(stored);
  const awaited = stored.awaited.filter(isExpected).filter(({ part }) => !stored.unread.includes(part));
  const missing = await stillMissing(host, awaited, found);
  if (missing.length === 0) return notes.say("Everything has come back since the last sample.");
  const since = Math.min(...missing.map((each) => each.since));
  notes.say(`These were there in three samples in a row, and have been gone since ${when(inquiry, since)}:`);
  for (const each of missing.slice(0, MOST_ROWS)) {
    const text = `${missingLabel(each, config.display)}: ${historyOf(each, found, config.display)}`;
    notes.row("", text, { part: each.part, name: each.item.name });
  }
  noteMore(notes, missing.length - MOST_ROWS);
  notes.say(
    "The alert ends when they are back, or 3 days after the reboot. Snooze it if they went on purpose.",
  );
};
