import type { Change } from "../../model/change.ts";
import type { Timeline } from "../../probes/changes/timeline.ts";
import { formatDateTime } from "../../render/time.ts";
import { defineFields } from "../field-set.ts";
import type { ChangesOptions } from "./options.ts";
import { titleOf } from "./view.ts";

export const fields = defineFields<ChangesOptions, Timeline, Change>({
  items: ({ events }) => events.toReversed(),
  namesOf: ({ kind, subject }) => [kind, subject],
  fields: {
    kind: ["What sort of change it is, such as access, package or port", ({ kind }) => kind],
    time: ["When it happened", ({ time }, { now, display }) => formatDateTime(new Date(time), now, display)],
    subject: ["What it happened to", ({ subject }) => subject],
    message: ["What happened", ({ message }) => message],
  },
  totals: {
    since: [
      "When the period began",
      ({ since }, { now, display }) => formatDateTime(new Date(since), now, display),
    ],
    user: ["Whose last login that was", ({ user }) => user],
    period: ["The period in words, as in the title", (timeline, { now }) => titleOf(timeline, now)],
  },
});
