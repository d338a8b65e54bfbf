import { CHECKS } from "./index.ts";

/** The checks whose keys would say little even as words, and the sections whose keys are not words. */
const NAMES = new Map([
  ["descriptors", "file descriptors"],
  ["ecc", "memory errors"],
  ["forecast", "disk forecast"],
  ["general_info", "general info"],
  ["last_login", "last login"],
  ["missing", "losses since the reboot"],
  ["oom", "out-of-memory kills"],
  ["reboot", "the need for a reboot"],
  ["release", "the release's support"],
  ["steal", "CPU steal"],
  ["updating", "package lists"],
]);

const ACRONYMS = /\b(?:lvm|ssh)\b/g;

/** What a message calls a section or a check. JSON, metrics and configs use the key itself. */
export function inWords(key: string): string {
  // The names of plugins and of a config's own checks are the admin's words already.
  if (!Object.hasOwn(CHECKS, key)) return NAMES.get(key) ?? key;
  return NAMES.get(key) ?? key.replaceAll("_", " ").replace(ACRONYMS, (word) => word.toUpperCase());
}

export function allInWords(keys: readonly string[]): string {
  return keys.map(inWords).join(", ");
}

/** Names a few and counts the rest, so that a line stays short however many checks there are. */
export function fewInWords(keys: readonly string[]): string {
  return keys.length <= 3 ? allInWords(keys) : `${allInWords(keys.slice(0, 2))} and ${keys.length - 2} more`;
}
