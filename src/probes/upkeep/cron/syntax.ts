// A crontab's lines, as entry.c and env.c of Debian's cron read them.

export interface CronEntry {
  line: number;
  /** Five fields, or a word such as `@daily`. */
  schedule: string;
  user: string;
  command: string;
  /** The crontab's SHELL at this line. */
  shell: string;
}

export interface ParsedCrontab {
  entries: CronEntry[];
  /** The first thing for which Debian's cron would drop the whole file. Other crons are more lenient. */
  mistake: string | null;
}

interface HostRules {
  mayBeUser(name: string): boolean;
  takesEmptyValue(): boolean;
}

const FIELDS = [
  { name: "minute", low: 0, high: 59, names: "" },
  { name: "hour", low: 0, high: 23, names: "" },
  { name: "day of the month", low: 1, high: 31, names: "" },
  { name: "month", low: 1, high: 12, names: "jan feb mar apr may jun jul aug sep oct nov dec" },
  { name: "day of the week", low: 0, high: 7, names: "sun mon tue wed thu fri sat" },
];
const NAMED_SCHEDULE = /^@(?:reboot|yearly|annually|monthly|weekly|daily|midnight|hourly)$/;
const SETTING = /^("[^"=]*"|'[^'=]*'|[^\s=]*)\s*=\s*(.*)$/s;
const RANGE = /^(?:\*|([a-z\d]+)(?:-([a-z\d]*))?)(?:\/([a-z\d]*))?/i;
const MAX_COMMAND_BYTES = 998;

function isValidField(text: string, { low, high, names }: (typeof FIELDS)[number]): boolean {
  const isValue = (word: string | undefined) =>
    word === undefined ||
    (word !== "" && names.split(" ").includes(word.toLowerCase())) ||
    (/^\d+$/.test(word) && Number(word) >= low && Number(word) <= high);
  for (const item of text.split(",")) {
    const [range, from, to, step] = RANGE.exec(item) ?? [];
    if (range === undefined || !isValue(from) || !isValue(to)) return false;
    if (step !== undefined && (!/^0*[1-9]\d*$/.test(step) || (from && !to))) return false;
    // cron skips the rest of a field from the first sign that it does not know.
    if (range !== item) break;
  }
  return true;
}

function scheduleMistake(words: string[]): string | null {
  if (words[0]?.startsWith("@")) return NAMED_SCHEDULE.test(words[0]) ? null : "a bad schedule";
  const bad = FIELDS.find((field, index) => !isValidField(words[index] ?? "", field));
  return bad ? `a bad ${bad.name}` : null;
}

/** The first `count` words, and the rest as it stands. */
function splitWords(text: string, count: number): [string[], string] {
  const head = new RegExp(`^(?:[^ \\t]+[ \\t]*){0,${count}}`).exec(text)?.[0] ?? "";
  return [head.match(/[^ \t]+/g) ?? [], text.slice(head.length)];
}

/** `owner` is null for a system crontab, whose lines name their user. */
export function parseCrontab(text: string, owner: string | null, rules: HostRules): ParsedCrontab {
  const parsed: ParsedCrontab = { entries: [], mistake: null };
  const lines = text.split("\n");
  let shell = "/bin/sh";
  for (const [index, raw] of lines.entries()) {
    const [line, content] = [index + 1, raw.replace(/^[ \t]+/, "")];
    if (content === "" || content.startsWith("#")) continue;
    if (line === lines.length) parsed.mistake ??= "its last line has no newline";
    const [, name, value] = SETTING.exec(content) ?? [];
    if (value !== undefined) {
      const isValid =
        value === "" ? rules.takesEmptyValue() : /^(?:[^"']|"[^"]*"\s*$|'[^']*'\s*$)/.test(value);
      if (!isValid) parsed.mistake ??= `line ${line} has a badly quoted or empty value`;
      if (name === "SHELL") shell = value.replace(/["']/g, "").trim();
      continue;
    }
    const [times, rest] = splitWords(content, content.startsWith("@") ? 1 : FIELDS.length);
    const [[user = ""], command] = owner === null ? splitWords(rest, 1) : [[owner], rest];
    let mistake = scheduleMistake(times);
    if (owner === null && (rest === user || !rules.mayBeUser(user)))
      mistake ??= "no known user before its command";
    if (owner !== null && command.startsWith("*")) mistake ??= "too many fields";
    if (Buffer.byteLength(command) > MAX_COMMAND_BYTES) mistake ??= "too long a command";
    if (mistake) parsed.mistake ??= `line ${line} has ${mistake}`;
    if (/^[@*\d]/.test(content) && command !== "")
      parsed.entries.push({ line, schedule: times.join(" "), user, command, shell });
  }
  return parsed;
}
