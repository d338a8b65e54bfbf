// Shorter ways to write an option, each of which can mean only one thing.

import { switchOf } from "./option.ts";
import type { Node } from "./parse.ts";

/** `value` under these keys, as if the config had spelt them out in its place. */
export function nested(path: readonly string[], value: Node): Node {
  const { offset, length } = value;
  return path.reduceRight((inner: Node, name): Node => {
    const key: Node = { offset, length, type: "string", value: name };
    return {
      offset,
      length,
      type: "object",
      children: [{ offset, length, type: "property", children: [key, inner] }],
    };
  }, value);
}

/** One name, or a list of names. A word such as "off" is none, unless it stands in a list. */
export function namesIn(node: Node): Node[] | null {
  if (node.type === "string") return switchOf(node) === undefined && node.value !== "" ? [node] : null;
  const names = node.children ?? [];
  return node.type === "array" && names.every(({ type }) => type === "string") ? names : null;
}
