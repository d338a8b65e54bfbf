import { type Finding, finding } from "../../model/finding.ts";
import type { Jail } from "../../probes/fail2ban.ts";
import { levelSeverity } from "../../render/levels.ts";
import { counted } from "../../render/units.ts";
import type { Fail2banOptions } from "./options.ts";

export function alerts(jails: Jail[], options: Fail2banOptions): Finding[] {
  return jails.flatMap(({ name, running, banned }) =>
    running
      ? finding(
          levelSeverity(options, banned),
          () => `fail2ban has banned ${counted(banned ?? 0, "address", "addresses")} in ${name}`,
        )
      : finding("warning", () => `fail2ban's jail ${name} is not running`),
  );
}
