import type { Login } from "../../probes/last-line.ts";
import { formatDateTime } from "../../render/time.ts";
import { textValue } from "../../template/value.ts";
import { defineFields } from "../field-set.ts";
import type { LoginOptions } from "./options.ts";
import { badness, endText, userText } from "./view.ts";

export const fields = defineFields<LoginOptions, Login[], Login>({
  items: (logins) => logins,
  namesOf: ({ user }) => [user],
  badness,
  fields: {
    user: ["Who logged in", (login, { options, display }) => textValue(userText(login, options, display))],
    from: ["From where", ({ from }) => textValue(from)],
    tty: ["On which terminal", ({ tty }) => textValue(tty)],
    start: ["When", ({ start }, { now }) => textValue(formatDateTime(new Date(start), now))],
    end: ["When or how it ended", (login) => textValue(endText(login))],
    state: ["open, closed, crash, down or gone", ({ state }) => textValue(state)],
  },
});
