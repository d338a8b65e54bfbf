import { parseAnsi } from "../render/ansi.ts";
import type { Display } from "../render/display.ts";
import type { Style } from "../render/style.ts";
import type { Reference } from "./tree.ts";
import { linesValue, textValue, type Value } from "./value.ts";

/** Reads a value. It never fails: what cannot be found out is an unknown value. */
type Reader = () => Value | Promise<Value>;

/** A way to read the value, or a way to say what is wrong. Neither costs anything until it is called. */
export type Resolution = { read: Reader } | { explain(): string };

/** A section's own fields, in the order of their numbers. */
export type TemplateArguments = readonly (readonly [name: string, read: Reader])[];

/** Everything that a template can reach. */
export interface Scope {
  display: Display & { constants: string[]; colorAliases: Record<string, string> };
  env: Record<string, string | undefined>;
  /** `ownNames` are the template's arguments, for suggestions. */
  findField(reference: Reference, ownNames: string[]): Promise<Resolution>;
  runCommand(script: string, variables: Record<string, string>): Promise<Value>;
  logoStyles(): Promise<Style[]>;
}

export function foldFieldName(name: string): string {
  return name.toLowerCase().replace(/[-_.]/g, "");
}

/** The template's own arguments come first, by number or by name; then the scope's fields. */
export async function resolveReference(
  reference: Reference,
  own: TemplateArguments,
  scope: Scope,
): Promise<Resolution> {
  const isNumbered = /^\d+$/.test(reference.name);
  const name = foldFieldName(reference.name);
  const isPlain = reference.selector === null && reference.arguments.length === 0;
  const argument = isNumbered
    ? own[Number(name) - 1]
    : own.find(([candidate]) => foldFieldName(candidate) === name);
  if (argument && isPlain) return { read: argument[1] };
  const ownNames = own.map(([ownName]) => ownName);
  if (!isNumbered) return scope.findField(reference, ownNames);
  if (own.length === 0) return { explain: () => "a line has no numbered fields" };
  return { explain: () => `there are only ${own.length} numbered fields here` };
}

/** `{$1}` is a constant, counted from the end if negative, and `{$NAME}` an environment variable. */
export function resolveVariable(name: string, { display, env }: Scope): Resolution {
  if (/^-?\d/.test(name)) {
    const index = Number(name);
    const constant =
      Number.isInteger(index) && index !== 0
        ? display.constants.at(index > 0 ? index - 1 : index)
        : undefined;
    if (constant === undefined) return { explain: () => `display.constants has no entry ${name}` };
    return { read: () => linesValue(parseAnsi(constant)) };
  }
  const value = Object.hasOwn(env, name) ? env[name] : undefined;
  return value === undefined
    ? { explain: () => `the environment has no variable "${name}"` }
    : { read: () => textValue(value) };
}

export function isAutomatic(reference: Reference): boolean {
  return /^0*$/.test(reference.name);
}
