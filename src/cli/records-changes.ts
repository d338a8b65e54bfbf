import type { Config } from "../config/config.ts";

/** A sample records changes only for a config that has their section, shown or not. */
export function recordsChanges({ layout, unshown }: Config): boolean {
  return [...layout, ...unshown].some(({ section }) => section === "changes");
}
