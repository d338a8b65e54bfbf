import { describe, expect, test } from "vitest";
import { booleanValue, listValue, numberValue, textValue, UNSET } from "../../src/template/value.ts";
import { HEALTHY, Machine } from "../support/machine.ts";
import { sgr } from "../support/sections.ts";
import { render } from "../support/templates.ts";

describe("placeholders", () => {
  const own = { first: "one", "user-name": "alexandra", none: UNSET };
  test.each([
    ["Got {1} ({2})", "Got one (alexandra)"],
    ["Got {} ({0})", "Got one (alexandra)"],
    ["{2} {} {}", "alexandra one alexandra"],
    ["{first} {FIRST} {user_name}", "one one alexandra"],
    ["{{first} }} {", "{first} }} {"],
    ["Fixed text", "Fixed text"],
    ["a{-}b", "a"],
    ["a{?none}{-}{?}b{?first}{-}{?}c", "ab"],
    ["{?none}{}{?}{}", "one"],
    ["lua:return 1", "lua:return 1"],
    [String.raw`\{1\} \$ \\ \n \< \& \% \,`, String.raw`{1} $ \ \n < & % ,`],
    [" ", null],
    ["{none}", null],
    ["{#red} {#}", null],
  ])("%j gives %j", async (template, expected) => expect(await render(template, { own })).toBe(expected));

  test.each([
    "{nope}",
    "{120}",
    "{1n>20}",
    "{1:x}",
    "{nope",
    "{ return 0; }",
    "{?}",
    "{/}",
    "{~-}",
    "{~0,,1}",
    "{~0,1,}",
    "{#reed}",
    "{1<1001}",
    "{memory_percent2}",
    "${-9}",
    "${HOME}",
    "{?nope}x{?}",
  ])("%j is printed as typed", async (template) => expect(await render(template, { own })).toBe(template));

  test("a value is never read as a template", async () => {
    expect(await render("{1}", { own: { a: "{1} $(echo x) ${red}" } })).toBe("{1} $(echo x) ${red}");
  });
});

describe("cutting, padding and slicing", () => {
  test.each([
    ["{:6}", "12345"],
    ["{:-6}", "12345…"],
    ["{:11}{:-11}", "12345 67890{:-11}"],
    ["{1:}", ""],
    ["{<6}", "12345 "],
    ["{>6}", "12345 "],
    ["{<-6}", "12345…"],
    ["{1<14}", "12345 67890   "],
    ["{1>14}", "   12345 67890"],
    ["{1|20}", "    12345 67890     "],
    ["{1:*<14}", "***12345 67890"],
    ["{1:*^14}", "**12345 67890*"],
    ["{1:*>5}", "12345 67890"],
    ["{~0,5}", "12345"],
    ["{~-5}", "67890"],
    ["{~-5,}", "67890"],
    ["{~2,-2}", "345 678"],
    ["{~5,100}", " 67890"],
    ["{~20}{1~-50}{1~10,5}{1~,}", ""],
  ])("%s of text gives %j", async (template, expected) => {
    expect(await render(`[${template}]`, { own: { text: "12345 67890" } })).toBe(`[${expected}]`);
  });

  test.each([
    ["{1:3}", 45, "045"],
    ["{1:10}", 45, "0000000045"],
    ["{1: <3}", 45, " 45"],
    ["{1: >3}", 45, "45 "],
    ["{1:>3}", 45, "450"],
    ["{1:*^5}", 45, "**45*"],
    ["{1:-<4}", 45, "--45"],
    ["{1:.<4}", 45, "..45"],
    ["{1:·<4}", 45, "··45"],
    ["{1:1}", 4567, "4567"],
    ["{1:-2}", 4567, "45…"],
    ["{1<4}", 45, "45  "],
    ["{1:.2}", 45, "45.00"],
    ["{1}", 12.5, "13"],
    ["{1#k: <5.2}", 1500, " 1.50"],
    ["[{1:3}]", null, "[   ]"],
  ])("%s of the number %d gives %j", async (template, number, expected) => {
    expect(await render(template, { own: { n: numberValue(number) } })).toBe(expected);
  });

  test("the declared type decides, not the content", async () => {
    expect(await render("{1:3}", { own: { text: textValue("12345", 12345) } })).toBe("123");
  });

  test("widths are terminal cells, and colours do not count", async () => {
    const own = { wide: "日本語", accent: "e\u0301tude", red: textValue({ text: "abcdef", style: "31" }) };
    expect(await render("{wide:5}|{wide<5}|{wide>8}|{accent:2}", { own })).toBe(
      "日本|日本 |  日本語|e\u0301t",
    );
    expect(await render("{red:-3}", { own, colour: true })).toBe(sgr(31, "abc…"));
  });
});

describe("conditions", () => {
  test.each([
    [textValue("x"), true],
    [textValue(" "), false],
    [UNSET, false],
    [numberValue(1), true],
    [numberValue(0), false],
    [numberValue(-1), false],
    [booleanValue(true), true],
    [booleanValue(false), false],
    [listValue(["a"]), true],
    [listValue([]), false],
  ])("case %#", async (value, isSet) => {
    expect(await render("{?1}set{?}{/1}unset{/}", { own: { value } })).toBe(isSet ? "set" : "unset");
  });

  test("they nest, and run to the end without a closer", async () => {
    const own = { a: "", b: "b" };
    expect(await render("<{?a}{?b}x{?}y{?}>{?b}z{/a}!", { own })).toBe("<>z!");
  });
});

test("constants and environment variables", async () => {
  const machine = new Machine(HEALTHY);
  Object.assign(machine.env, { PLACE: "{1}\x1b[2J", EMPTY: "" });
  const config = { display: { constants: ["a", "\x1b[31mb"] } };
  expect(
    await render("{$1}{$-1}{$0}{$3}{$1NO} {$PLACE}{$EMPTY}{$UNSET}{$PLACE:5}", {
      machine,
      config,
      colour: true,
    }),
  ).toBe(`a${sgr(31, "b")}{$0}{$3}{$1NO} {1}?[2J{$UNSET}{$PLACE:5}`);
});

test.each([
  ["{#4;35}x{#}y", `${sgr("4;35", "x")}y`],
  ["{#underline_magenta}x{#0}y", `${sgr("4;35", "x")}y`],
  ["{#bold}{##F00}x", sgr("1;38;2;255;0;0", "x")],
  ["{#@208}x", sgr("38;5;208", "x")],
  ["{#keys}x{#}{#title}y", sgr(34, "x") + sgr(36, "y")],
  ["{#red}a: b", sgr(31, "a: b")],
  ["\x1b[32mx\x1b[my\x1b[2J", `${sgr(32, "x")}y?[2J`],
])("the colours of %j", async (template, expected) => {
  expect(
    await render(template, { colour: true, config: { display: { color: { keys: "blue", title: "cyan" } } } }),
  ).toBe(expected);
});
