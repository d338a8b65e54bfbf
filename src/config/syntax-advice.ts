// What to write instead, where a file is not JSON for a reason that can be recognised.

const IMPORT = 'If it is a rust-motd config, "sysstatus import FILE" converts it';
const EXAMPLE = '{"storage": {"max_rows": 3}}';

/** By the first line that is not a comment. */
const OTHER_FORMATS: [RegExp, string][] = [
  [/^```/, "the lines with ``` are Markdown's, and no part of the config; remove them"],
  [/^(?:---|%YAML|- |[\w-]+:(?:\s|$))/, `this looks like YAML, but the config is JSON, as in ${EXAMPLE}`],
  [
    /^(?:\[\[?[a-z][\w.-]*\]\]?\s*(?:#|$)|[\w.-]+\s*=)/i,
    `this looks like TOML, but the config is JSON. ${IMPORT}`,
  ],
  [/^[a-z][\w-]*(?:\s[^:]*)?\{/i, `this looks like KDL, but the config is JSON. ${IMPORT}`],
  [/^"[^"]*"\s*:/, `expected braces around the whole config, as in ${EXAMPLE}`],
];

function formatAdvice(text: string): string | undefined {
  const first =
    text
      .replace(/^\s*\/\*.*?\*\//s, "")
      .split("\n")
      .find((line) => !/^\s*(?:#|\/\/|$)/.test(line)) ?? "";
  return OTHER_FORMATS.find(([pattern]) => pattern.test(first.trim().slice(0, 200)))?.[1];
}

const JSON_WORDS = new Map(
  Object.entries({
    true: "true",
    yes: "true",
    on: "true",
    false: "false",
    no: "false",
    off: "false",
    null: "null",
    none: "null",
  }),
);

function slipAdvice(text: string, offset: number): string | undefined {
  const before = text.slice(Math.max(0, offset - 40), offset);
  const after = text.slice(offset, offset + 40);
  if (/^#(?![\da-f]{3,6}\s*[,}\]])/i.test(after)) return "a comment starts with //, not with #";
  const [, figure] = /[:[,]\s*(-?[\d.]+ ?)$/.exec(before) ?? [];
  const [unit] = /^[%°a-z]+/i.exec(after) ?? [];
  if (figure && unit) return `a value with a unit goes in double quotes: "${figure}${unit}"`;
  const [, whole, decimals] = /:\s*(\d+),(\d+)$/.exec(before + (/^\d+/.exec(after)?.[0] ?? "")) ?? [];
  if (whole)
    return `a number has a decimal point, and no commas: ${whole}${decimals?.length === 3 ? "" : "."}${decimals}`;
  const [fraction] = /^\.\d+/.exec(after) ?? [];
  if (fraction) return `a number starts with a digit: 0${fraction}`;
  if (after.startsWith("=")) return 'expected ":" after the key, not "="';
  const word = JSON_WORDS.get(/^[a-z]+(?=\s*(?:[,}\]]|$))/i.exec(after)?.[0].toLowerCase() ?? "");
  return word && `expected a JSON value; write ${word}`;
}

export function syntaxAdvice(text: string, offset: number): string | undefined {
  return formatAdvice(text) ?? slipAdvice(text, offset);
}
