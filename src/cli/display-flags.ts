import { displayOptions } from "../config/display-options.ts";
import type { Option } from "../config/option.ts";
import { BANNER_FLAGS, type Flag } from "./flags.ts";

interface DisplayFlag extends Flag {
  /** Where the option lies inside `display`. */
  path: string[];
  isList: boolean;
}

function kebabCase(name: string): string {
  return name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
}

function placeholder({ expected }: Option<unknown>): string {
  if (expected === "true or false") return "BOOL";
  if (expected.includes("colour")) return "COLOUR";
  return /^a (?:whole )?number/.test(expected) ? "N" : "VALUE";
}

function flagsBelow(option: Option<unknown>, path: string[]): DisplayFlag[] {
  if (option.fields)
    return Object.entries(option.fields).flatMap(([name, field]) => flagsBelow(field, [...path, name]));
  const name = path.map(kebabCase).join("-");
  const value = placeholder(option);
  const optional = value === "BOOL" ? /^(?:true|false)$/ : undefined;
  const alias = name.includes("color") ? name.replace("color", "colour") : undefined;
  const help = option.description.replace(/\.$/, "");
  return [{ name, alias, value, optional, help, path, isList: option.expected === "a list" }];
}

/** A flag for each display option: `display.bar.char.elapsed` is `--bar-char-elapsed`. */
export function allDisplayFlags(): DisplayFlag[] {
  return flagsBelow(displayOptions, []);
}

/** A quick test that spares most runs from listing the display flags. */
export function mayBeDisplayFlag(name: string): boolean {
  return name in (displayOptions.fields ?? {}) || !BANNER_FLAGS.some((flag) => flag.name === name);
}

/** Those that the main list of flags does not have already. */
export function furtherDisplayFlags(): DisplayFlag[] {
  return allDisplayFlags().filter(({ name }) => !BANNER_FLAGS.some((flag) => flag.name === name));
}
