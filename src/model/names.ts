/** The keys that would say little even as words. */
const NAMES = new Map([
  ["descriptors", "file descriptors"],
  ["ecc", "memory errors"],
  ["forecast", "disk forecast"],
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
  return NAMES.get(key) ?? key.replaceAll("_", " ").replace(ACRONYMS, (word) => word.toUpperCase());
}

export function allInWords(keys: readonly string[]): string {
  return keys.map(inWords).join(", ");
}

/** Names a few and counts the rest, so that a line stays short however many checks there are. */
export function fewInWords(keys: readonly string[]): string {
  return keys.length <= 3 ? allInWords(keys) : `${allInWords(keys.slice(0, 2))} and ${keys.length - 2} more`;
}
