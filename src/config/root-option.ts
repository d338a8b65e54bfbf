import { checksOption } from "./checks-option.ts";
import type { SectionSchema } from "./config.ts";
import { displayOptions } from "./display-options.ts";
import { intervalOption } from "./interval-option.ts";
import { layoutOption } from "./layout.ts";
import { notifyOption } from "./notify-option.ts";
import { object } from "./object-option.ts";
import {
  choice,
  type Fields,
  integer,
  nullable,
  type Option,
  onOrOff,
  rare,
  switchOf,
  text,
} from "./option.ts";
import { outputsOption } from "./outputs-option.ts";
import type { Node } from "./parse.ts";
import { PRESET_NAMES } from "./presets.ts";
import { duration } from "./quantity-option.ts";

export const DEFAULT_BANNER_LINES = 40;

export const maxLinesOption = nullable(
  integer(
    "Shortens the longest lists until the banner has this many lines. Alerts, changes and plugins are not counted.",
    1,
    1,
  ),
);

export const timeoutOption = duration("Milliseconds to wait for the sections. Late ones say so.", 1000, {
  unit: "milliseconds",
  minimum: 1,
  maximum: 600_000,
});

export const extendsOption = nullable(
  choice('"default" lays this config over the default one, whose other sections stay.', "default", [
    "default",
  ]),
);

export const presetOption = nullable(
  choice("A ready-made layout and display to start from.", "default", PRESET_NAMES),
);

/** To name a section and change nothing is to ask to see it, even where the default has it optional. */
function inherited(node: Node, base: object | null | undefined): object | null {
  const isBare = switchOf(node) || node.children?.length === 0;
  return base && isBare && "optional" in base ? { ...base, optional: false } : (base ?? null);
}

/** Undefined while the config does not mention the section, and null if it turns it off. */
function switchable({ name, options }: SectionSchema): Option<object | null | undefined> {
  const orNull = onOrOff(options);
  return {
    ...orNull,
    fallback: undefined,
    read: (node, problems, base) =>
      problems.inSection(name, () => orNull.read(node, problems, inherited(node, base))),
  };
}

function sectionFields(sections: readonly SectionSchema[]): Fields {
  return Object.fromEntries(sections.map((section) => [section.name, switchable(section)]));
}

export function rootOption(sections: readonly SectionSchema[]) {
  const plugins = sectionFields(sections.filter(({ plugin }) => plugin));
  return object("The configuration of sysstatus.", {
    ...sectionFields(sections.filter(({ plugin }) => !plugin)),
    plugins: object("Each plugin's own settings, by its name; null turns one off.", plugins),
    checks: checksOption,
    outputs: outputsOption,
    notify: notifyOption,
    max_lines: { ...maxLinesOption, fallback: undefined } as Option<number | null | undefined>,
    $schema: rare(text("The JSON Schema, for editors.")),
    timeout_ms: timeoutOption,
    extends: extendsOption,
    preset: presetOption,
    layout: layoutOption(sections),
    display: displayOptions,
    interval: intervalOption,
  });
}
