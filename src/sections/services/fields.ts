import type { Service } from "../../probes/services/services.ts";
import { booleanValue, quantityValue } from "../../template/value.ts";
import { entryOf } from "../../util/lists.ts";
import { defineFields } from "../field-set.ts";
import { shownName } from "./alerts.ts";
import { type ServicesOptions, unitOptions } from "./options.ts";
import { badness, memoryText, statusOf } from "./view.ts";

export const fields = defineFields<ServicesOptions, Service[], Service>({
  items: (services) => services,
  namesOf: ({ name }) => [name],
  including: (options, name) => ({
    ...options,
    entries: { [name]: { ...(entryOf(options.entries, name) ?? unitOptions.fallback), optional: false } },
  }),
  badness,
  fields: {
    name: ["The unit's name, or its display_name", (service, { options }) => shownName(service, options)],
    status: ["Its state, in colour", statusOf],
    memory: [
      "Its memory",
      (service, context) => quantityValue(service.memory_bytes, () => memoryText(service, context)),
    ],
    "active-state": ["systemd's ActiveState", ({ active_state }) => active_state],
    "sub-state": ["systemd's SubState", ({ sub_state }) => sub_state],
    "load-state": ["systemd's LoadState", ({ load_state }) => load_state],
    active: [
      "Whether it is active",
      ({ active_state }) => booleanValue(active_state === null ? null : active_state === "active"),
    ],
  },
});
