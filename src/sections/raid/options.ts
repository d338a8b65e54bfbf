import { levelFields, yellowThenRed } from "../../config/level-option.ts";
import { grades } from "../../config/measures.ts";
import { object } from "../../config/object-option.ts";
import type { ValueOf } from "../../config/option.ts";
import { maxRows, optionalFlag, SHARED_OPTIONS } from "../section-options.ts";

export const raidOptions = object(
  "mdraid arrays and ZFS pools. Its levels apply to a grade: 0 is healthy; 1 is rebuilding, has disk errors or uses a spare; 2 is degraded or has lost data; 3 has failed.",
  {
    optional: optionalFlag("an array or pool is not healthy"),
    ...levelFields(grades(3), "Green", yellowThenRed(1, 2)),
    max_rows: maxRows(8),
    ...SHARED_OPTIONS,
  },
);

export type RaidOptions = ValueOf<typeof raidOptions>;
