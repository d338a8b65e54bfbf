import { inWords } from "../checks/in-words.ts";
import type { Verdict } from "../model/finding.ts";
import { clean } from "../render/clean.ts";
import { counted } from "../render/units.ts";

/** A plugin's message can be of any length, and must leave room for what follows it. */
const LONGEST_HEADLINE = 160;

/** Trouble that was found outranks what could not be checked. */
export function stateOf({ severity, gaps }: Verdict): Verdict["severity"] | "unknown" {
  return severity === "ok" && gaps.length > 0 ? "unknown" : severity;
}

/** The worst alert, or else the first thing that could not be checked. Null if there is neither. */
export function headline({ alerts: [worst], gaps: [gap] }: Verdict): string | null {
  const text = worst?.message ?? (gap && `${inWords(gap.section)} could not be checked: ${gap.reason}`);
  if (text === undefined) return null;
  const characters = [...clean(text)];
  const isLong = characters.length > LONGEST_HEADLINE;
  return isLong ? `${characters.slice(0, LONGEST_HEADLINE - 3).join("")}...` : characters.join("");
}

/** What the headline leaves out, as in " (2 more alerts, 1 snoozed)". */
export function remainder({ alerts, gaps, snoozed, needsRoot }: Verdict): string {
  const parts = [
    alerts.length > 1 && counted(alerts.length - 1, "more alert"),
    alerts.length > 0 && gaps.length > 0 && `${gaps.length} unchecked`,
    alerts.length === 0 && gaps.length > 1 && `${gaps.length - 1} more unchecked`,
    snoozed.length > 0 && `${snoozed.length} snoozed`,
    needsRoot.length > 0 && `root is needed for ${counted(needsRoot.length, "check")}`,
  ].filter(Boolean);
  return parts.length > 0 ? ` (${parts.join(", ")})` : "";
}
