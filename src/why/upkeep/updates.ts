import { findManager, listsChangedAt } from "../../probes/upkeep/packages/managers.ts";
import { pendingPackages } from "../../probes/upkeep/packages/pending.ts";
import type { UpdatesOptions } from "../../sections/updates/options.ts";
import type { Explainer } from "../explainer.ts";
import { noteMore, optionsOf, when } from "../steps.ts";

const MOST_PACKAGES = 40;

export const explain: Explainer = async (inquiry, notes) => {
  const { host, subject } = inquiry;
  const manager = findManager(host, optionsOf<UpdatesOptions>(inquiry, "updates")[0]?.manager ?? "auto");
  notes.progress = `asking ${manager.name}`;
  const upgrades = (await pendingPackages(host, manager))
    .filter(({ security }) => security || subject !== "security")
    .sort((a, b) => Number(b.security) - Number(a.security) || a.name.localeCompare(b.name));
  for (const upgrade of upgrades.slice(0, MOST_PACKAGES)) {
    const { name, installed, available, security } = upgrade;
    const mark = security && subject !== "security" ? " (security)" : "";
    notes.row("", `${name} ${installed ? `${installed} ` : ""}to ${available}${mark}`, { ...upgrade });
  }
  noteMore(notes, upgrades.length - MOST_PACKAGES);
  const listedAt = listsChangedAt(host, manager);
  if (listedAt) notes.say(`The package lists are from ${when(inquiry, listedAt)}.`);
};
