import fc from "fast-check";
import { expect, test } from "vitest";
import { fieldList } from "../../src/import/fastfetch/format.ts";
import { MODULES } from "../../src/import/fastfetch/modules.ts";
import { imported } from "../support/import.ts";
import { HEALTHY, Machine } from "../support/machine.ts";

// The configs here are invented.
const modules = (list, display) => imported({ logo: null, display, modules: list });
const linesOf = async (list, display) => (await (await modules(list, display)).banner()).lines;

test("every module, and every field that it maps, is one that we have", async () => {
  const list = [...MODULES].flatMap(([type, { fields = "" }]) => {
    const format = fieldList(fields)
      .map(([name, ours]) => (ours ? `{${name}}` : ""))
      .join("");
    const text = type === "command" ? "true" : undefined;
    return [
      { type, text },
      { type, text, format },
    ];
  });
  const { layout, notes } = await modules(list);
  expect(layout).toHaveLength(list.length);
  expect(notes.filter((note) => !note.includes("curl"))).toEqual([]);
});

test("keys, widths, constants and formats come out as in fastfetch", async () => {
  const list = [
    { type: "Memory", key: "{$1}RAM", format: "{2} total" },
    "break",
    { type: "datetime", key: " ", format: "{year}/{month-pretty}" },
    { type: "command", key: "Said", text: "echo '$<cpu>'", keyWidth: 10 },
    { type: "custom", format: "storage" },
    { type: "separator", string: "=", times: 4 },
    "battery",
  ];
  expect(await linesOf(list, { separator: "> ", constants: ["* "], key: { width: 9 } })).toEqual([
    expect.stringMatching(/^\* RAM> {3}[\d.]+ GiB total$/),
    "",
    "2026/07",
    "Said>     $<cpu>",
    "storage",
    "====",
  ]);
});

test("an older config's keyWidth lines the values up", async () => {
  expect(await linesOf([{ type: "custom", key: "A", format: "b" }], { keyWidth: 6 })).toEqual(["A:    b"]);
});

test("a field that we lack is unset, and a format of nothing else gives way", async () => {
  const list = [
    { type: "uptime", key: "A", format: "{?years}{years}y {days}{?}{/years}young{/} {days}" },
    { type: "uptime", key: "B", format: "{boot-time}" },
  ];
  const { notes, banner } = await modules(list);
  expect((await banner()).lines).toEqual([
    expect.stringMatching(/^A: young \d+$/),
    expect.stringMatching(/^B: \d+ \w+/),
  ]);
  expect(notes.join()).toMatch(/\{years\}.*\{boot-time\}.*usual value/);
});

test("any text is printed as it is", async () => {
  const machine = new Machine(HEALTHY);
  const text = fc.string({ unit: fc.constantFrom(..."$<>()[]{}%#`\\!,a"), minLength: 1, maxLength: 12 });
  const prints = fc.asyncProperty(fc.array(text, { minLength: 10 }), async (texts) => {
    const list = texts.map((each) => ({ type: "custom", format: each.replaceAll("{", "{{") }));
    const { banner } = await imported({ logo: null, modules: list }, machine);
    expect((await banner()).lines).toEqual(texts);
  });
  await fc.assert(prints, { seed: 1, numRuns: 20 });
});

test("whatever is not carried over gets a note with its line", async () => {
  const { notes, config } = await imported(`{
    "logo": { "type": "kitty", "source": "/cat.png", "width": 9 },
    "display": { "bar": { "width": 5, "glow": 1 }, "constants": ["a--\\u001b[2Db\\u001b[C\\u001b[s"] },
    "general": { "thread": false },
    "extra": 1,
    "modules": ["wifi", 7, { "type": "os", "shiny": true }, { "type": "cpu", "condition": { "system": "macOS" } }]
  }`);
  expect(config.display).toEqual({ bar: { width: 5 }, constants: ["ab "] });
  const expected = [
    /^3.*bar\.glow/,
    /^3.*escape codes/,
    /^4.*"thread"/,
    /"extra"/,
    /^2.*cat\.png/,
    /^2.*"width"/,
    /^6: wifi/,
    /^6.*"type"/,
    /^6.*"shiny"/,
    /^6.*not for Linux/,
  ];
  expect(notes).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
});

test("without modules or a logo, fastfetch's defaults apply", async () => {
  const { layout } = await imported('{"display": {}}');
  expect(layout.slice(0, 3)).toEqual([
    { section: "banner", logo: "auto", position: "beside" },
    "{title}",
    "{title.sep}",
  ]);
});

test.each([
  ['{\n"modules": [\n"os" "cpu"]}', 3, /not valid JSON/],
  ['{\n"modules": "os"}', 2, /should be a list/],
  ['{"storage": {}}', null, /no config of fastfetch/],
])("%j is refused", async (text, line, message) => {
  expect((await imported(text)).error).toEqual({ line, message: expect.stringMatching(message) });
});
