/** Those that a sample stores as events. */
export const SAMPLED_KINDS = [
  "account",
  "access",
  "edit",
  "cron",
  "setup",
  "unit",
  "oom",
  "errors",
  "port",
  "container",
  "network",
] as const;

export const CHANGE_KINDS = ["reboot", "package", "login", "disk", ...SAMPLED_KINDS] as const;

/**
 * Among the events of one row or kind, the least important are cut first. `top` is for a way to become root, and
 * `newRoot` for a further account that is root.
 */
export const IMPORTANCE = { low: -1, usual: 0, high: 1, top: 2, newRoot: 3 } as const;

export type ChangeKind = (typeof CHANGE_KINDS)[number];

/** How a message tells of a port that no other host can reach. */
export const NEW_ON_LOCALHOST = "is new on localhost";

/** Something that happened on the host. Its subject and message hold outside text. */
export interface Change {
  kind: ChangeKind;
  /** Milliseconds since the epoch. For what a sample found by comparing, it is when the sample saw it. */
  time: number;
  /** What it happened to: a package, a unit, a user, a port such as `5432/tcp`, or a mount point. */
  subject: string;
  /** A whole clause, which names the subject: "carla was added, and is in sudo". */
  message: string;
  /** What a summary counts it under, such as `upgraded`, `installed` or `removed`. */
  action?: string;
  /** Of a reboot: the kernel that ran before it. */
  replaces?: string;
  /** Where only a span is known: it happened after this time, and no later than `time`. */
  after?: number;
  /** One of `IMPORTANCE`; `usual` if it is missing. */
  importance?: number;
  /** An ordinary user could have caused it, so it gives way to the system's events. */
  isByUser?: boolean;
}

export interface StoredChanges {
  /** Oldest first. */
  events: Change[];
  /** Why the events that come from samples are not known, such as that no sample has run. */
  unavailable: string | null;
  /** What the samples of the period dropped, or could not read. */
  gaps: string[];
  /** The last sample could not read one of its sources at all. */
  hasFailed: boolean;
}
