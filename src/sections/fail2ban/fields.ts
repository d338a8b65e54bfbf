import type { Jail } from "../../probes/network/fail2ban.ts";
import { numberValue, unknownValue } from "../../template/value.ts";
import { defineFields } from "../field-set.ts";
import type { Fail2banOptions } from "./options.ts";
import { badness } from "./view.ts";

export const fields = defineFields<Fail2banOptions, Jail[], Jail>({
  items: (jails) => jails,
  namesOf: ({ name }) => [name],
  badness,
  fields: {
    jail: ["The jail's name", ({ name }) => name],
    banned: ["Addresses that it bans now", ({ banned }) => numberValue(banned)],
    "total-banned": ["Its bans since fail2ban started", ({ total_banned }) => numberValue(total_banned)],
    failed: ["Addresses that are failing now", ({ failed }) => numberValue(failed)],
    "total-failed": ["Its failures since fail2ban started", ({ total_failed }) => numberValue(total_failed)],
  },
  totals: {
    "all-banned": [
      "Present bans in all jails",
      (jails) =>
        jails.some(({ running, banned }) => running && banned === null)
          ? unknownValue(null)
          : numberValue(jails.reduce((sum, { banned }) => sum + (banned ?? 0), 0)),
    ],
  },
});
