export interface Login {
  user: string;
  tty: string | null;
  from: string | null;
  start: string;
  end: string | null;
  /** Null where `last` does not say, as in BusyBox's smallest build. */
  state: "open" | "closed" | "crash" | "down" | "gone" | null;
}

/** No list grows past this many logins for one user, or for everybody. */
export const MOST_LOGINS = 1000;
