export interface Certificate {
  path: string;
  /** The common name, or else the first alternative one. */
  name: string | null;
  not_before: string | null;
  not_after: string | null;
  /** Negative once it has expired. */
  days_left: number | null;
  /** Why there is no certificate to speak of. */
  reason: string | null;
}

export const NOT_IN_TIME = "not all read in time";
