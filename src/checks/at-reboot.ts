import type { Finding } from "../model/finding.ts";

/** A warning of the reboot check. `subject` ends its id. */
export function atReboot(subject: string, message: string, detail: string, next: string | null): Finding {
  return { id: `at-reboot:${subject}`, severity: "warning", message, detail, next };
}
