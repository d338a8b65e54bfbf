import { autoColour, yellowThenRed } from "../../config/level-option.ts";
import { SHARE } from "../../config/measures.ts";
import { object } from "../../config/object-option.ts";
import { list, nullable, text, type ValueOf } from "../../config/option.ts";
import { maxRows, SHARED_OPTIONS } from "../section-options.ts";

export const storageOptions = object(
  "One row and bar for each filesystem.",
  {
    usage_colouring: autoColour(
      "Colours the share of bytes and of inodes in use, compared as df's Use% / 100.",
      SHARE,
      "Green",
      yellowThenRed(0.8, 0.9),
    ),
    exclude_prefixes: list(
      "Mount points that start with one of these are neither shown nor touched.",
      text(""),
      ["/var/lib/docker/", "/var/lib/containers/", "/var/lib/kubelet/"],
    ),
    mounts: nullable(list('Shows just these mount points, in this order, such as ["/", "/home"].', text(""))),
    max_rows: maxRows(12),
    ...SHARED_OPTIONS,
  },
  { positional: ["usage_colouring", "exclude_prefixes"] },
);

export type StorageOptions = ValueOf<typeof storageOptions>;
