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
  return [
    ...levelFinding("logins:open", options.open, open?.length ?? null, (count) => ({
      message: `${counted(count, "session is", "sessions are")} open`,
      detail: [...new Set(open?.map(({ user }) => user))].join(", ") || null,
      next: "w",
    })),
    ...levelFinding("logins:failed", options.failed_logins, failed_logins, (count) => ({
      message: failures(count),
      next: "journalctl -e --since yesterday SYSLOG_FACILITY=4 SYSLOG_FACILITY=10",
    })),
  ];
}
