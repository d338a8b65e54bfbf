import type { SectionContext } from "../../model/source.ts";
import type { Updates } from "../../probes/upkeep/packages/pending.ts";
import { quantityValue, type Value } from "../../template/value.ts";
import { defineFields } from "../field-set.ts";
import type { UpdatesOptions } from "./options.ts";
import { countText } from "./view.ts";

function countOf(kind: "pending" | "security") {
  return (data: Updates, context: SectionContext<UpdatesOptions>): Value => ({
    ...quantityValue(data[kind], (count) => countText(kind, count, context)),
    isSet: Boolean(data[kind]),
  });
}

export const fields = defineFields<UpdatesOptions, Updates, Updates>({
  items: (data) => [data],
  fields: {
    pending: ["The number of updates", countOf("pending")],
    security: ["How many of them are for security", countOf("security")],
    manager: ["apt, dnf, zypper, pacman or apk", ({ manager }) => manager],
  },
});
