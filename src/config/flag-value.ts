import type { Option } from "./option.ts";
import { type Node, parseJsonc } from "./parse.ts";
import { nested } from "./plain-forms.ts";
import { Problems } from "./problems.ts";

const NOWHERE = { offset: 0, length: 0 };

/**
 * Reads a flag's text as the option at `path` inside `option`, so that flags and config keys share one
 * validation. The text is taken as it is if the option accepts that, and as JSON otherwise.
 */
export function readFlagValue<Value>(
  option: Option<Value>,
  path: readonly string[],
  text: string,
  base: Value,
): { value: Value; error?: string } {
  const attempt = (node: Node) => {
    const problems = new Problems();
    const value = option.read(nested(path, node), problems, base);
    return { value, error: problems.errors[0]?.message };
  };
  // A list would otherwise pass as a list of one item.
  const listed = text.startsWith("[") ? parseJsonc(text) : null;
  const asList = listed && attempt(listed);
  if (asList && !asList.error) return asList;
  const asText = attempt({ ...NOWHERE, type: "string", value: text });
  const json = asText.error && text.trim() !== "" ? parseJsonc(text) : null;
  return json ? attempt(json) : asText;
}
