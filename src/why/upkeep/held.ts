import { aptHolds, heldSecurityUpdates } from "../../probes/upkeep/packages/held.ts";
import { findLocalManager } from "../../probes/upkeep/packages/managers.ts";
import type { Explainer } from "../explainer.ts";
import { noteMore } from "../steps.ts";

const MOST_PACKAGES = 40;

export const explain: Explainer = async ({ host }, notes) => {
  const manager = findLocalManager(host);
  notes.progress = `asking ${manager.name}`;
  const names = await heldSecurityUpdates(host, manager);
  const holds = manager.name === "apt" ? aptHolds(host) : [];
  notes.say(
    `A ${manager.name === "apt" ? "hold" : "version lock"} keeps a security update from each of these:`,
  );
  for (const name of names.slice(0, MOST_PACKAGES)) {
    const installed = holds.find((hold) => hold.name === name.replace(/:.*/, ""))?.version ?? null;
    notes.row("", installed ? `${name}, held at ${installed}` : name, { name, installed });
  }
  noteMore(notes, names.length - MOST_PACKAGES);
};
