import { autoColour, yellowThenRed } from "../../config/level-option.ts";
import { SHARE } from "../../config/measures.ts";
import { named, settings, showOthers } from "../../config/named-option.ts";
import { object, splitOff } from "../../config/object-option.ts";
import { list, nullable, text, type ValueOf } from "../../config/option.ts";
import { maxRows, SHARED_OPTIONS } from "../section-options.ts";

const usage = autoColour(
  "Levels for the share of bytes and of inodes in use, where 0.8 is df's 80%.",
  SHARE,
  "Green",
  yellowThenRed(0.8, 0.9),
);

const mount = settings({
  usage_colouring: nullable({ ...usage, description: "Replaces the section's table." }),
});

const fields = object(
  "One row and bar for each filesystem.",
  {
    usage_colouring: usage,
    exclude_prefixes: list(
      "Mount points that start with one of these are neither shown nor touched.",
      text(""),
      ["/var/lib/docker/", "/var/lib/containers/", "/var/lib/kubelet/"],
    ),
    mounts: nullable(
      named(
        'Shows just these mount points, in this order: ["/", "/home"], or {"/data": "Photos"}. With show_others the rest stay.',
        mount,
      ),
    ),
    show_others: showOthers("mounts", false),
    max_rows: maxRows(12),
    ...SHARED_OPTIONS,
  },
  { main: "mounts", positional: ["usage_colouring", "exclude_prefixes"] },
);

export const storageOptions: typeof fields = {
  ...fields,
  read(node, problems, base) {
    // A drop-in that gives one mount its settings must not stop the others from being watched.
    const addsToAll =
      problems.merges && base.mounts === null && splitOff(node, "mounts")[0]?.type === "object";
    return fields.read(node, problems, addsToAll ? { ...base, show_others: true } : base);
  },
};

export type StorageOptions = ValueOf<typeof storageOptions>;
