import type { Host } from "../../host/host.ts";
import type { ObservedChange, Span } from "./sampled-event.ts";

export interface Comparison<Snapshot> {
  /** Plain JSON of at most `MOST_SNAPSHOT_BYTES`. Only root can read it. */
  snapshot: Snapshot;
  found: ObservedChange[];
  /** What was left out or could not be read, each as a clause for `incomplete`. Any local user may read them. */
  gaps?: string[];
}

/** Something that each sample compares with its own snapshot in the change record. */
export interface ChangeSource<Snapshot = unknown> {
  /** Its key in the record. A new shape of snapshot needs a new name, or an `isSnapshot` that refuses the old. */
  name: string;
  /** Completes "… could not be read", as "SSH keys" does. */
  label: string;
  isSnapshot(stored: unknown): stored is Snapshot;
  /**
   * `old` is null at the first reading and after damage, when nothing is news. If it throws, the old snapshot stays
   * and the next span covers this one too. Any error but `Absent` is a gap, and fails the sample.
   */
  compare(host: Host, old: Snapshot | null, span: Span): Comparison<Snapshot> | Promise<Comparison<Snapshot>>;
}

/** The whole record may have 4 MiB, so one source must not be able to fill it. */
export const MOST_SNAPSHOT_BYTES = 768 * 1024;
