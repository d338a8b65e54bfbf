import { suggestion } from "../config/spelling.ts";
import { SECTIONS } from "../sections/index.ts";
import { furtherDisplayFlags } from "./display-flags.ts";
import { BANNER_FLAGS, COMMANDS, COMMON_FLAGS, type Command, type Flag } from "./flags.ts";

/** A mistake in the flags or the config, for which the exit code is 2. */
export class UsageError extends Error {}

export class Arguments {
  command: Command | null = null;
  readonly operands: string[] = [];
  /** Each flag that was given, with its values in order. A switch's value is "true". */
  readonly flags = new Map<string, string[]>();

  has(name: string): boolean {
    return this.flags.has(name);
  }

  value(name: string): string | undefined {
    return this.flags.get(name)?.at(-1);
  }

  values(name: string): string[] {
    return this.flags.get(name) ?? [];
  }
}

/** What other programs have taught people to type, and the words that it stands for here. */
const HABITS = new Map([
  ["-?", "--help"],
  ["-help", "--help"],
  ["-v", "--version"],
  ["-version", "--version"],
  ["--no-color", "--colour=never"],
  ["--no-colour", "--colour=never"],
]);

/** Flags that also work as commands, so that "help why" is "why --help". */
const FLAG_WORDS = ["help", "version"];

function flagsOf(command: Command | null): Flag[] {
  return [...COMMON_FLAGS, ...(command?.flags ?? BANNER_FLAGS)];
}

function findFlag(typed: string, command: Command | null): Flag {
  const name = typed.replace(/^--?/, "");
  const isNamed = (flag: Flag) =>
    typed.startsWith("--") ? [flag.name, flag.alias].includes(name) : flag.short === name;
  const flag = flagsOf(command).find(isNamed);
  if (flag) return flag;
  const known = [...flagsOf(command), ...(command ? [] : furtherDisplayFlags())];
  const displayFlag = known.find(isNamed);
  if (displayFlag) return displayFlag;
  const owner = COMMANDS.find((command) => command.flags.some(isNamed));
  if (owner && !BANNER_FLAGS.some(isNamed))
    throw new UsageError(`${typed} goes with "sysstatus ${owner.name}"`);
  const names = known.map((each) => each.name);
  throw new UsageError(`unknown flag ${typed}${suggestion(name, names, (match) => `--${match}`)}`);
}

function takeValue(flag: Flag, attached: string | undefined, rest: string[]): string {
  if (!flag.value) {
    if (attached !== undefined) throw new UsageError(`--${flag.name} takes no value`);
    return "true";
  }
  if (attached === undefined && flag.optional && !flag.optional.test(rest[0] ?? "")) return "true";
  // The next word is the value whatever it looks like, so that --separator "->" works.
  const value = attached ?? rest.shift();
  if (value === undefined)
    throw new UsageError(`--${flag.name} needs a value: ${flag.choices?.join(", ") ?? flag.value}`);
  if (!flag.choices) return value;
  if (flag.choices.includes(value.toLowerCase())) return value.toLowerCase();
  throw new UsageError(`--${flag.name} takes ${flag.choices.join(", ")}, not "${value}"`);
}

/** What a word that is no command was probably meant for. */
function commandAdvice(word: string): string {
  if (BANNER_FLAGS.some(({ name }) => name === word)) return `; did you mean --${word}?`;
  if (SECTIONS.some(({ name }) => name === word)) return `; to see that section, use --only ${word}`;
  if (/\/|\.jsonc?$/.test(word)) return `; to use that config, write -c ${word}`;
  const names = [...COMMANDS.map(({ name }) => name), ...FLAG_WORDS];
  return suggestion(word, names, String) || '; "sysstatus help" lists the commands';
}

function takeWord(parsed: Arguments, word: string): void {
  const namesNothing = !parsed.command || (parsed.command.actions && parsed.operands.length === 0);
  if (namesNothing && FLAG_WORDS.includes(word)) parsed.flags.set(word, ["true"]);
  else if (parsed.command?.actions || parsed.command?.operands) parsed.operands.push(word);
  else if (parsed.command)
    throw new UsageError(`${parsed.command.name} takes no argument, but got "${word}"`);
  else {
    parsed.command = COMMANDS.find((command) => command.name === word) ?? null;
    if (!parsed.command) throw new UsageError(`unknown command "${word}"${commandAdvice(word)}`);
  }
}

function checkAction({ command, operands: [word, ...rest] }: Arguments): void {
  if (!command?.actions) return;
  const names = command.actions.map(({ name }) => name);
  const action = command.actions.find(({ name }) => name === word);
  if (!action) {
    const found = word === undefined ? "" : `, not "${word}"${suggestion(word, names, String)}`;
    throw new UsageError(`${command.name} takes one of ${names.join(", ")}${found}`);
  }
  const usage = `${command.name} ${action.name}`;
  if (rest.length === 0 && /^\w/.test(action.operand ?? ""))
    throw new UsageError(`${usage} needs a ${action.operand}`);
  const extra = rest[action.operand ? 1 : 0];
  if (extra !== undefined) throw new UsageError(`${usage} does not take "${extra}"`);
}

function checkOperands(parsed: Arguments): void {
  const { command, operands } = parsed;
  if (!command?.operands) return;
  const instead = command.flags.find((flag) => flag.replacesOperands && parsed.has(flag.name));
  const expected = instead ? [] : command.operands;
  const usage = [command.name, ...(instead ? [`--${instead.name}`] : expected)].join(" ");
  const extra = operands[expected.length];
  if (extra !== undefined) throw new UsageError(`"${extra}" is one word too many for "sysstatus ${usage}"`);
  const missing = expected.find((name, index) =>
    index < operands.length ? operands[index] === "" : !name.startsWith("["),
  );
  if (missing) throw new UsageError(`${missing.replace(/[[\]]/g, "")} is missing from "sysstatus ${usage}"`);
}

export function parseArguments(words: readonly string[]): Arguments {
  const parsed = new Arguments();
  const rest = [...words];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    if (word === "--") {
      for (const operand of rest.splice(0)) takeWord(parsed, operand);
      break;
    }
    const [, long, longValue, short, shortValue] =
      /^(--[^=]+)(?:=(.*))?$|^(-[^-])(?:=?(.+))?$/s.exec(HABITS.get(word) ?? word) ?? [];
    const typed = long ?? short;
    if (typed === undefined) {
      takeWord(parsed, word);
      continue;
    }
    const flag = findFlag(typed, parsed.command);
    const isCluster = shortValue !== undefined && !flag.value;
    if (isCluster) rest.unshift(`-${shortValue}`);
    const value = takeValue(flag, isCluster ? undefined : (longValue ?? shortValue), rest);
    parsed.flags.set(flag.name, [...parsed.values(flag.name), value]);
  }
  const allowed = flagsOf(parsed.command);
  const stray = [...parsed.flags.keys()].find((name) => !allowed.some((flag) => flag.name === name));
  if (stray && parsed.command)
    throw new UsageError(`--${stray} does not go with "sysstatus ${parsed.command.name}"`);
  if (["help", "help-all", "version"].some((name) => parsed.has(name))) return parsed;
  checkAction(parsed);
  checkOperands(parsed);
  return parsed;
}
