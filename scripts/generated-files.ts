// The files that are derived from the option and flag declarations.
import { CHECKS, CHECKS_BY_SUBJECT } from "../src/checks/index.ts";
import { BANNER_FLAGS, COMMANDS, COMMON_FLAGS, commandUsages, flagUsage } from "../src/cli/flags.ts";
import { defaultConfigText } from "../src/config/default-config.ts";
import { schemaOf } from "../src/config/option.ts";
import { rootOption } from "../src/config/root-option.ts";
import { GENERAL_FIELDS } from "../src/fields/catalogue.ts";
import { SECTIONS } from "../src/sections/index.ts";
import { OWN_KEYS } from "../src/sections/plugin/options.ts";
import { SHARED_OPTIONS } from "../src/sections/section-options.ts";
import { EXPLAINERS } from "../src/why/index.ts";
import { manPage } from "./man-page.ts";
import { markdownTable as table } from "./markdown-table.mjs";

const code = (text) => `\`${text}\``;

/** A level table in words, such as "red below 7, yellow from 7, green from 21". */
function levelsInWords({ default_colour, levels }) {
  if (levels === "auto") return code('"auto"');
  if (levels.length === 0) return "no levels";
  const nameOf = (colour) => (colour === "default" ? "uncoloured" : colour.toLowerCase());
  const steps = levels.map(({ min, colour }) => `${nameOf(colour)} from ${min}`);
  return [`${nameOf(default_colour)} below ${levels[0].min}`, ...steps].join(", ");
}

function defaultOf({ fallback }) {
  if (fallback?.levels) return levelsInWords(fallback);
  if (fallback?.[0]?.row) return fallback.map(({ row }) => code(row)).join(", ");
  return fallback === null || fallback === undefined ? "" : code(JSON.stringify(fallback));
}

/** Keeps what is to be typed from being read as Markdown or HTML. */
const asMarkdown = (description) => description.replace(/[*<]/g, "\\$&");

/** A row for each option below `option`, with dotted names. */
function optionRows(option, prefix = "", skipped = []) {
  const own = Object.entries(option.fields ?? {}).flatMap(([name, field]) => {
    if (skipped.includes(name)) return [];
    const isGroup = field.fields && field.expected === "an object";
    const choices = field.expected.startsWith("one of") ? ` It is ${field.expected}.` : "";
    const row = [code(prefix + name), defaultOf(field), asMarkdown(field.description) + choices];
    if (isGroup) return optionRows(field, `${prefix}${name}.`);
    return field.expected === "an object of names" || name === "rows"
      ? [row, ...optionRows(field, `${prefix}${name}.`)]
      : [row];
  });
  return option.entry?.fields
    ? [
        ...optionRows(
          option.entry,
          option.expected === "a list" ? prefix.replace(/\.$/, "[].") : `${prefix}NAME.`,
        ),
        ...own,
      ]
    : own;
}

const optionTable = (...args) => table(["Key", "Default", "Meaning"], optionRows(...args));

const LEVEL_KEYS = ["default_colour", "default_severity", "levels"];

/** A section that is a level table itself gets some sentences in place of a row for each of the table's keys. */
function sectionTable({ options }) {
  const hasOwnTable = ([name, field]) => field === SHARED_OPTIONS[name] || field === CHECKS[name]?.option;
  const shared = Object.entries(options.fields)
    .filter(hasOwnTable)
    .map(([name]) => name);
  if (!options.fields.levels) return optionTable(options, "", shared);
  const [meaning] = /Its levels .*/.exec(options.description);
  const byDefault = options.fallback.levels.length > 0 ? `they are ${defaultOf(options)}` : "there are none";
  const keys = "`warning` and `critical`, or a whole [level table](configuration.md#level-tables)";
  const sentences = `The section itself takes ${keys}.\n${meaning} By default ${byDefault}.`;
  return `${sentences}\n\n${optionTable(options, "", [...shared, ...LEVEL_KEYS])}`;
}

async function fieldList(section) {
  const { fields } = (await section.loadFields?.()) ?? {};
  return fields
    ? `\n\nIts [template fields](templates.md) are ${fields.list.map(({ name }) => code(name)).join(", ")}.`
    : "";
}

function checkTable(checks) {
  const rows = Object.entries(checks).map(([name, { option, reads, isSampled }]) => {
    const levels = option.fallback?.levels ? ` By default they are ${defaultOf(option)}.` : "";
    return [code(name) + (isSampled ? " (sampled)" : ""), asMarkdown(option.description) + levels, reads];
  });
  return table(["Switch", "What it does", "Source"], rows);
}

function commandRows() {
  return COMMANDS.flatMap((command) => [
    ...commandUsages(command).map(([usage, help]) => [code(usage), help]),
    ...command.flags.map((flag) => [code(`${command.name} ${flagUsage(flag)}`), flag.help]),
  ]);
}

export function wholeFiles() {
  const schema = { $schema: "http://json-schema.org/draft-07/schema#", ...schemaOf(rootOption(SECTIONS)) };
  return {
    "config.example.jsonc": defaultConfigText(SECTIONS),
    "contrib/man/sysstatus.1": manPage(),
    "config.schema.json": `${JSON.stringify(schema, null, 1)}\n`,
  };
}

/** What stands between `<!-- generated: NAME -->` and `<!-- end -->` in the docs. */
export async function docParts() {
  const sectionParts = SECTIONS.map(async (section) => [
    section.name,
    `${sectionTable(section)}${await fieldList(section)}`,
  ]);
  return {
    plugin: optionTable({ fields: OWN_KEYS }),
    shared: optionTable({ fields: SHARED_OPTIONS }),
    fields: table(
      ["Field", "Meaning"],
      GENERAL_FIELDS.map(({ name, selects, help }) => [code(selects ? `${name}@${selects}` : name), help]),
    ),
    flags: table(
      ["Flag", "Meaning"],
      [...BANNER_FLAGS, ...COMMON_FLAGS].map((flag) => [code(flagUsage(flag)), flag.help]),
    ),
    commands: table(["Command", "Meaning"], commandRows()),
    evidence: table(
      ["Kind of alert", "Evidence"],
      EXPLAINERS.map(({ kinds, shows }) => [kinds.map(code).join(", "), shows]),
    ),
    ...Object.fromEntries(
      Object.entries(CHECKS_BY_SUBJECT).map(([subject, checks]) => [`${subject} checks`, checkTable(checks)]),
    ),
    display: optionTable(rootOption(SECTIONS).fields.display),
    ...Object.fromEntries(await Promise.all(sectionParts)),
  };
}
