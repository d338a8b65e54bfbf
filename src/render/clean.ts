// Control codes, line separators, and the marks that reorder or hide text.
const UNSAFE =
  /[\x00-\x1f\x7f-\x9f\u061c\u200b\u200e\u200f\u2028-\u202e\u2060-\u206f\ufeff\ufff9-\ufffb\ud800-\udfff\u{e0000}-\u{e001f}]/gu;

const ASCII_FORMS: Record<string, string> = { "■": "#", "…": "...", "✖": "x", "✔": "+", "°": "", "·": "-" };

/** Makes text harmless to a terminal. Cleaning twice changes nothing. */
export function clean(text: string): string {
  return text.replace(UNSAFE, (character) => (character === "\t" ? " " : "?"));
}

/** Replaces only our own marks, so that names and paths stay true. */
export function withAsciiMarks(text: string): string {
  return text.replace(/[^\x00-\x7e]/gu, (character) => ASCII_FORMS[character] ?? character);
}

export function toAscii(text: string): string {
  return text.replace(
    /[^\x00-\x7e]/gu,
    (character) => ASCII_FORMS[character] ?? /^[!-~]/.exec(character.normalize("NFD"))?.[0] ?? "?",
  );
}

/** JSON that keeps every character, with the unsafe ones written as escapes. */
export function safeJson(value: unknown, indent = 2): string {
  const escapeUnit = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(value, null, indent).replace(UNSAFE, (character) =>
    character === "\n" ? character : character.split("").map(escapeUnit).join(""),
  );
}
