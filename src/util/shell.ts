import { bytesOfName } from "./file-names.ts";

const PLAIN = /^[\w@+:,./-][\w@+:,./=-]*$/;
/** A terminal acts on control codes even between quotes, and fish reads a backslash there as an escape. */
const UNQUOTABLE = String.raw`[\p{C}\p{Zl}\p{Zp}]|\\(?:['\\]|$)`;

/** One word for a shell script, whatever it holds. */
export function quotedWord(word: string): string {
  return `'${word.replaceAll("'", "'\\''")}'`;
}

function inOctal(character: string): string {
  return [...bytesOfName(character)].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
}

/** One word of a command that is safe to show and to paste. It is quoted only if it must be. */
export function shellWord(word: string): string {
  if (PLAIN.test(word)) return word;
  // As a literal, the pattern would load Unicode tables in every run.
  if (!new RegExp(UNQUOTABLE, "u").test(word)) return quotedWord(word);
  // A command's output loses the newlines at its end. A shell that lacks $'…' makes a harmless name of them.
  const body = word.replace(/\n+$/, "");
  const newlines = "$'\\n'".repeat(word.length - body.length);
  return `"$(printf '${body.replace(/[^\w./]/gu, inOctal)}')"${newlines}`;
}

/** The names that end a command. One that starts with a dash, as `-.mount` does, is not taken for an option. */
export function shellOperands(...names: string[]): string {
  const words = names.map(shellWord);
  return (names.some((name) => name.startsWith("-")) ? ["--", ...words] : words).join(" ");
}
