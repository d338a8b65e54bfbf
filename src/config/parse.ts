import { createScanner, type Node, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import { Problems } from "./problems.ts";
import { syntaxAdvice } from "./syntax-advice.ts";

export { getNodeValue as plainValue } from "jsonc-parser";
export type { Node };

export const MAX_CONFIG_BYTES = 1024 * 1024;
const MAX_DEPTH = 64;

const SYNTAX_MESSAGES: Record<string, string> = {
  InvalidSymbol: 'expected a JSON value; text and keys go in straight double quotes, "like this"',
  InvalidNumberFormat: "expected a number such as 0.8",
  PropertyNameExpected: "expected a key in double quotes",
  ValueExpected: "expected a value",
  ColonExpected: 'expected ":" after the key',
  CommaExpected: 'expected "," before this',
  CloseBraceExpected: 'expected "}" to close the object',
  CloseBracketExpected: 'expected "]" to close the list',
  EndOfFileExpected: "expected the end of the file",
  UnexpectedEndOfComment: 'expected "*/" to close this comment',
  UnexpectedEndOfString: "expected a closing quote on this line",
  UnexpectedEndOfNumber: "expected more digits",
  InvalidUnicode: "expected four hex digits after \\u",
  InvalidEscapeCharacter: "expected a JSON escape after the backslash; write \\\\ for a backslash itself",
  InvalidCharacter: "expected an escape such as \\t in place of the control character",
};

/** The parser recurses, so depth is checked before it runs. */
function tooDeepAt(text: string): number | null {
  if (text.split(/[[{]/, MAX_DEPTH + 2).length <= MAX_DEPTH + 1) return null;
  const scanner = createScanner(text, true);
  const closers: string[] = [];
  for (scanner.scan(); scanner.getTokenOffset() < text.length; scanner.scan()) {
    const first = text[scanner.getTokenOffset()];
    if (first === "{" || first === "[") closers.push(first === "{" ? "}" : "]");
    else if (first === closers.at(-1)) closers.pop();
    if (closers.length > MAX_DEPTH) return scanner.getTokenOffset();
  }
  return null;
}

/** Pasting from a web page leaves no-break and zero-width spaces between the tokens. */
function withPlainSpaces(text: string): string {
  if (!/[\xa0\u2000-\u200b\u202f\u3000\ufeff]/.test(text)) return text;
  return text.replace(
    /"(?:[^"\\\n]|\\.)*"?|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|([\xa0\u2000-\u200b\u202f\u3000\ufeff])/g,
    (token, space) => (space ? " " : token),
  );
}

/** The syntax tree, or null after reporting the first mistake. A file with no value is an empty object. */
export function parseJsonc(text: string, problems = new Problems()): Node | null {
  const spaced = withPlainSpaces(text);
  const tooDeep = tooDeepAt(spaced);
  if (tooDeep !== null) {
    problems.add("error", { offset: tooDeep, length: 1 }, `nested more than ${MAX_DEPTH} levels deep`);
    return null;
  }
  const errors: ParseError[] = [];
  let tree: Node | undefined;
  try {
    tree = parseTree(spaced, errors, { allowTrailingComma: true, allowEmptyContent: true });
  } catch (error) {
    // Recovering from a mistake can nest deeper than the brackets do.
    if (errors.length === 0) throw error;
  }
  const [first] = errors;
  if (!first) return tree ?? { type: "object", offset: 0, length: 0, children: [] };
  const message = syntaxAdvice(spaced, first.offset) ?? SYNTAX_MESSAGES[printParseErrorCode(first.error)];
  problems.add("error", first, message ?? "expected valid JSON");
  return null;
}
