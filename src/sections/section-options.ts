import {
  flag,
  integer,
  nullable,
  type Option,
  rare,
  template,
  text,
  type ValuesOf,
} from "../config/option.ts";
import { duration } from "../config/quantity-option.ts";

export function cacheSeconds(fallback: number): Option<number> {
  return duration(
    "Shows the last result at once, and renews it in the background when it is older than this. 0 turns caching off.",
    fallback,
  );
}

/** The options that every section has. */
export const SHARED_OPTIONS = {
  title: rare(nullable(text("Replaces the section's title; empty for none."))),
  format: rare(
    template("A template over the section's own fields, printed once for each of its rows.", "format"),
  ),
  cache_seconds: rare(cacheSeconds(0)),
};

type SharedOptions = ValuesOf<typeof SHARED_OPTIONS> & { optional: boolean };

/** The shared options of any section. A template line has none, and gets the defaults. */
export function sharedOptionsOf(options: object): SharedOptions {
  return { title: null, format: "", cache_seconds: 0, optional: false, ...options };
}

export function maxRows(fallback: number): Option<number> {
  return integer("With more rows than this, the worst are shown and the rest are counted.", fallback, 1);
}

export function optionalFlag(unless: string): Option<boolean> {
  return flag(`Hides the section unless ${unless}.`, false);
}
