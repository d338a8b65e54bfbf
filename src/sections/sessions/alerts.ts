import { type Finding, levelFinding } from "../../model/finding.ts";
import { counted, UNKNOWN } from "../../render/units.ts";
import type { Sessions } from "./collect.ts";
import type { SessionsOptions } from "./options.ts";

export function failures(count: number, written = String(count)): string {
  return `${written} failed login${count === 1 ? "" : "s"} in the last day`;
}

export function unknowns({ open_reason, failed_logins_reason }: Sessions): string[] {
  return [
    ...(open_reason === null ? [] : [`sessions are ${UNKNOWN}: ${open_reason}`]),
    ...(failed_logins_reason === null ? [] : [`failed logins are ${UNKNOWN}: ${failed_logins_reason}`]),
  ];
}

export function alerts({ open, failed_logins }: Sessions, options: SessionsOptions): Finding[] {
  const sentence = (count: number) => `${counted(count, "session is", "sessions are")} open`;
  return [
    ...levelFinding("logins:open", options.open, open?.length ?? null, sentence),
    ...levelFinding("logins:failed", options.failed_logins, failed_logins, failures),
  ];
}
