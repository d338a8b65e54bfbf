import fc from "fast-check";
import { expect, test } from "vitest";
import { fileNameMatcher, wildcardMatcher } from "../../src/util/wildcard.ts";

function matchesByDefinition(pattern, name) {
  if (pattern === "") return name === "";
  if (pattern[0] === "*")
    return (
      matchesByDefinition(pattern.slice(1), name) ||
      (name !== "" && matchesByDefinition(pattern, name.slice(1)))
    );
  return (
    name !== "" && ["?", name[0]].includes(pattern[0]) && matchesByDefinition(pattern.slice(1), name.slice(1))
  );
}

test("in a name's pattern only * and ? have a meaning", async () => {
  const signs = fc.constantFrom(...'aB/.\\()[]{}!+@|^$,"-: \né***??');
  const piece = fc.tuple(signs, fc.option(fc.string({ unit: signs, maxLength: 2 }), { freq: 2 }));
  await fc.assert(
    fc.asyncProperty(fc.array(piece, { maxLength: 7 }), async (pieces) => {
      const pattern = pieces.map(([sign]) => sign).join("");
      const name = pieces.map(([sign, other]) => ("*?".includes(sign) && other) || sign).join("");
      const matches = await wildcardMatcher([pattern]);
      for (const each of [name, name.slice(1), `${name}x`])
        expect(matches(each)).toBe(matchesByDefinition(pattern, each));
    }),
    { numRuns: 2000 },
  );
});

test.each([
  ["[a-c]*.pem", "b (1).pem", true],
  ["[!a]*", "a.pem", false],
  ["[!a]*", "b.pem", true],
  ["[^a]*", "b.pem", true],
  ["*(old).pem", "x(old).pem", true],
  ["*(old).pem", "old.pem", false],
  ["!a*", "!ab", true],
  ["a[*", "a[b", true],
  ["x-*", "x-1", true],
  ["*.pem", ".hidden.pem", false],
  [".*.pem", ".hidden.pem", true],
])("the file pattern %s on %s is %s", async (pattern, name, expected) => {
  expect((await fileNameMatcher(pattern))(name)).toBe(expected);
});
