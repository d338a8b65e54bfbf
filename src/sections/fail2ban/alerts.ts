import { type Finding, finding, levelFinding } from "../../model/finding.ts";
import type { Jail } from "../../probes/network/fail2ban.ts";
import { counted } from "../../render/units.ts";
import { shellOperands } from "../../util/shell.ts";
import type { Fail2banOptions } from "./options.ts";

export function alerts(jails: Jail[], options: Fail2banOptions): Finding[] {
  return jails.flatMap(({ name, running, banned }) =>
    running
      ? levelFinding(`bans:${name}`, options, banned, (count) => ({
          message: `fail2ban has banned ${counted(count, "address", "addresses")} in ${name}`,
          next: `fail2ban-client status ${shellOperands(name)}`,
        }))
      : finding(`jail:${name}`, "warning", () => ({
          message: `fail2ban's jail ${name} is not running`,
          detail: "it bans nobody",
          next: "fail2ban-client --test",
        })),
  );
}
