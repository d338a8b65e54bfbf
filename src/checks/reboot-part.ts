import type { Host } from "../host/host.ts";
import type { Finding } from "../model/finding.ts";

/** What is counted in "These would come back", in that line's order. */
export const RETURNING = ["service", "timer", "container", "mount"] as const;

/** What one part of `reboot-check` foresees. */
export interface Outlook {
  findings: Finding[];
  /** How many would come back. */
  returning?: Partial<Record<(typeof RETURNING)[number], number>>;
  /** What applies here but could not be judged, worded to follow "Not checked:". The command then cannot exit 0. */
  unchecked?: string[];
  /** Likewise, where root could have judged it. Worded to follow "With sudo it would also check". */
  needsRoot?: string[];
  /** What no run could tell, such as "whether the boot loader works". It is listed, and allows exit 0. */
  unknowable?: string[];
}

export interface RebootContext {
  /** An admin typed the command, so tests with side effects, such as `nginx -t`, may run. The sample's may not. */
  mayRunTests: boolean;
}

/** It may throw as any collector does: `Absent` is silent, `NeedsRoot` asks for sudo, and the rest is "not checked". */
export type RebootPart = (host: Host, context: RebootContext) => Outlook | Promise<Outlook>;
