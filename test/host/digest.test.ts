import { expect, test } from "vitest";
import { digest } from "../../src/host/digest.ts";

// Names of locks and keys in the record of notifications come from it, so two releases must agree.
test.each([
  ["", "cbf29ce484222325"],
  ["a", "af63dc4c8601ec8c"],
  ["foobar", "85944171f73967e8"],
])("the digest of %j is FNV-1a's", (text, expected) => {
  expect(digest(text)).toBe(expected);
});
