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

function flagsBelow(option: Option<unknown>, path: string[]): DisplayFlag[] {
  if (option.fields)
    return Object.entries(option.fields).flatMap(([name, field]) => flagsBelow(field, [...path, name]));
  const name = path.map(kebabCase).join("-");
  const isSwitch = option.expected === "true or false";
  const value = isSwitch
    ? "BOOL"
    : option.expected.includes("colour")
      ? "COLOUR"
      : /^a (?:whole )?number/.test(option.expected)
        ? "N"
        : "VALUE";
  const optional = isSwitch ? /^(?:true|false)$/ : undefined;
  const alias = name.includes("color") ? name.replace("color", "colour") : undefined;
  return [
    {
      name,
      alias,
      value,
      optional,
      path,
      isList: option.expected === "a list",
      help: option.description.replace(/\.$/, ""),
    },
  ];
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
