import { DAY_MS } from "../../render/time.ts";
import { numberValue } from "../../template/value.ts";
import { defineFields } from "../field-set.ts";
import type { Certificate } from "./collect.ts";
import type { CertificatesOptions } from "./options.ts";
import { badness, leftText, untilText } from "./view.ts";

export const fields = defineFields<CertificatesOptions, Certificate[], Certificate>({
  items: (certificates) => certificates,
  namesOf: ({ name, path }) => [name, path],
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
});
