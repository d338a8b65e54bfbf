import { byteLevels, inodeLevels } from "../../checks/storage/disk-space.ts";
import { mountTable, pointOf } from "../../checks/storage/own-mounts.ts";
import { entriesIn } from "../../config/named-option.ts";
import type { Filesystem } from "../../probes/storage/filesystems/filesystem.ts";
import { booleanValue, sizeValue } from "../../template/value.ts";
import { defineFields } from "../field-set.ts";
import { barValue, percentageValue } from "../usage-fields.ts";
import type { StorageOptions } from "./options.ts";
import { badness, remarks } from "./view.ts";

const AS_DF = { roundUp: true };

/** Keeps the mount's own settings. `name` may be its display name. */
function onlyMount(options: StorageOptions, name: string): StorageOptions {
  const [point, own] = entriesIn(options.mounts).find(
    ([key, { display_name }]) => display_name === name || pointOf(key) === name,
  ) ?? [name];
  return {
    ...options,
    show_others: false,
    mounts: { [point]: { display_name: null, usage_colouring: null, ...own } },
  };
}

export const fields = defineFields<StorageOptions, Filesystem[], Filesystem>({
  items: (filesystems) => filesystems,
  namesOf: ({ mount, display_name }) => [mount, display_name ?? null],
  including: onlyMount,
  badness,
  fields: {
    mount: ["The mount point", ({ mount }) => mount],
    used: ["Bytes in use", ({ used_bytes }, { display }) => sizeValue(used_bytes, display)],
    total: ["The size", ({ total_bytes }, { display }) => sizeValue(total_bytes, display)],
    available: ["Bytes left", ({ available_bytes }, { display }) => sizeValue(available_bytes, display)],
    percentage: [
      "The share in use, as df has it",
      (row, { options, display }) =>
        percentageValue(row.used_ratio, byteLevels(row, mountTable(row.mount, options)), display, AS_DF),
    ],
    "percentage-bar": [
      "A bar of the share in use",
      (row, { options, display }) =>
        barValue(row.used_ratio, byteLevels(row, mountTable(row.mount, options)), display),
    ],
    inodes: [
      "The share of inodes in use",
      (row, { options, display }) =>
        percentageValue(
          row.inodes_used_ratio,
          inodeLevels(row, mountTable(row.mount, options)),
          display,
          AS_DF,
        ),
    ],
    filesystem: ["The filesystem's type", ({ fs_type }) => fs_type],
    type: ["SSD, HDD or Net", ({ disk_type }) => disk_type],
    device: ["The device or share", ({ device }) => device],
    "read-only": ["Whether it is read-only", ({ read_only }) => booleanValue(read_only)],
    reason: ["Why there are no figures", ({ reason }) => reason],
    remarks: ["What else is amiss, such as inodes that run out", remarks],
  },
  laterFields: {
    "display-name": [
      "Its display name, or else the mount point",
      ({ display_name, mount }) => display_name ?? mount,
    ],
  },
});
