import { DAY_MS } from "../../render/time.ts";
import { numberValue } from "../../template/value.ts";
import { defineFields } from "../field-set.ts";
import type { Certificate } from "./collect.ts";
import type { CertificatesOptions } from "./options.ts";
import { badness, leftText, shownName, sorted, untilText } from "./view.ts";

export const fields = defineFields<CertificatesOptions, Certificate[], Certificate>({
  items: sorted,
  namesOf: ({ name, path, display_name }) => [name, path, display_name ?? null],
  badness,
  fields: {
    name: ["The name that it is for", ({ name, path }) => name ?? path],
    left: ["The time left, in colour", leftText],
    days: [
      "Whole days left",
      ({ not_after }, { now }) => numberValue(Math.floor((Date.parse(not_after ?? "") - now) / DAY_MS)),
    ],
    until: ["The day that it expires", untilText],
    path: ["Its file", ({ path }) => path],
  },
  laterFields: { "display-name": ["Its display name, or else the name that it is for", shownName] },
});
