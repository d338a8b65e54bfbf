import type { Login } from "../../probes/machine/last-line.ts";
import { formatDateTime } from "../../render/time.ts";
import { defineFields } from "../field-set.ts";
import type { LoginOptions } from "./options.ts";
import { badness, endText, userText } from "./view.ts";

export const fields = defineFields<LoginOptions, Login[], Login>({
  items: (logins) => logins,
  namesOf: ({ user }) => [user],
  badness,
  fields: {
    user: ["Who logged in", userText],
    from: ["From where", ({ from }) => from],
    tty: ["On which terminal", ({ tty }) => tty],
    start: ["When", ({ start }, { now, display }) => formatDateTime(new Date(start), now, display)],
    end: ["When or how it ended", endText],
    state: ["open, closed, crash, down or gone", ({ state }) => state],
  },
});
