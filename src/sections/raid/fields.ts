import { type Arrays, type DiskArray, gradeOf } from "../../probes/storage/disk-array.ts";
import { booleanValue, numberValue } from "../../template/value.ts";
import { defineFields } from "../field-set.ts";
import type { RaidOptions } from "./options.ts";
import { stateText } from "./view.ts";

export const fields = defineFields<RaidOptions, Arrays, DiskArray>({
  items: ({ arrays }) => arrays,
  namesOf: ({ name }) => [name],
  badness: gradeOf,
  fields: {
    name: ["The array or pool", ({ name }) => name],
    state: ["Its state, in colour", stateText],
    level: ["raid1, raid5 and so on, or zfs", ({ level }) => level],
    healthy: ["Whether all is well with it", (array) => booleanValue(gradeOf(array) === 0)],
    progress: [
      "The percentage of a rebuild or scrub",
      ({ progress }) => numberValue(progress && progress * 100, { digits: 1 }),
    ],
  },
});
