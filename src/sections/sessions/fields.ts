import type { Session } from "../../probes/machine/logind.ts";
import { listValue, numberValue, unknownValue } from "../../template/value.ts";
import { defineFields } from "../field-set.ts";
import type { Sessions } from "./collect.ts";
import type { SessionsOptions } from "./options.ts";
import { startText } from "./view.ts";

export const fields = defineFields<SessionsOptions, Sessions, Session>({
  items: ({ open }) => open ?? [],
  namesOf: ({ user }) => [user],
  fields: {
    user: ["Who is logged in", ({ user }) => user],
    from: ["From where", ({ from }) => from],
    tty: ["On which terminal", ({ tty }) => tty],
    service: ["Through what, such as sshd", ({ service }) => service],
    start: ["Since when", startText],
  },
  totals: {
    users: [
      "Everybody who is logged in",
      ({ open }) => (open ? listValue([...new Set(open.map(({ user }) => user))]) : unknownValue(null)),
    ],
    "failed-logins": [
      "Failed logins in the last day",
      ({ failed_logins }) => (failed_logins === null ? unknownValue(null) : numberValue(failed_logins)),
    ],
    count: ["The number of sessions", ({ open }) => (open ? numberValue(open.length) : unknownValue(null))],
  },
});
