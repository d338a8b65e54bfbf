import { SECTIONS } from "../../sections/index.ts";
import { furtherDisplayFlags } from "../display-flags.ts";
import { BANNER_FLAGS, COMMANDS, COMMON_FLAGS, type Command, type Flag } from "../flags.ts";

/** Prints the names of the plugins, whose lines are the only ones that end in a state. */
export const LIST_PLUGINS = "sysstatus plugin list 2>/dev/null | grep -E '^[^ ].*abled[)]$' | cut -d' ' -f1";

/** Null is the banner. */
export function flagsFor(command: Command | null): Flag[] {
  return [...(command?.flags ?? [...BANNER_FLAGS, ...furtherDisplayFlags()]), ...COMMON_FLAGS];
}

export function longNames({ name, alias }: Flag): string[] {
  return alias ? [name, alias] : [name];
}

/** A flag whose value may be left out completes like a switch. */
export function needsValue({ value, optional }: Flag): boolean {
  return value !== undefined && !optional;
}

export function valuesOf({ value, choices }: Flag): readonly string[] | "files" {
  if (value === "FILE") return "files";
  return choices ?? (value === "A,B" ? SECTIONS.map(({ name }) => name) : []);
}

export const takesFile = (command: Command | null) => command?.operands?.[0] === "FILE";

/** The actions whose operand can be completed: with a file, or else with a plugin's name. */
export function operandsOf(command: Command | null): { action: string; isFile: boolean }[] {
  return (command?.actions ?? [])
    .filter(({ operand = "" }) => /SOURCE|PLUGIN/.test(operand))
    .map(({ name, operand }) => ({ action: name, isFile: operand === "SOURCE" }));
}

/** Patterns for `command/action/word`, where the word is a command, and where it is an action. */
export const COMMAND_PATTERNS = COMMANDS.map(({ name }) => `//${name}`);
export const ACTION_PATTERNS = COMMANDS.flatMap(({ name, actions = [] }) =>
  actions.map((action) => `${name}//${action.name}`),
);
