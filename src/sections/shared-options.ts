import { integer, nullable, type Option, rare, template, text, type ValuesOf } from "../config/option.ts";

/** The options that every section has. */
export const SHARED_OPTIONS = {
  title: rare(nullable(text("Replaces the section's title; empty for none."))),
  format: rare(
    template("A template over the section's own fields, printed once for each of its rows.", "format"),
  ),
};

export type SharedOptions = ValuesOf<typeof SHARED_OPTIONS>;

/** The shared options of any section. A template line has none, and gets the defaults. */
export function sharedOptionsOf(options: object): SharedOptions {
  return { title: null, format: "", ...options };
}

export function maxRows(fallback: number): Option<number> {
  return integer("With more rows than this, the worst are shown and the rest are counted.", fallback, 1);
}
