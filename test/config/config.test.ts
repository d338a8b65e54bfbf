import fs from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { decodeText } from "../../src/config/decode.ts";
import { defaultConfigText } from "../../src/config/default-config.ts";
import { effectiveConfig } from "../../src/config/effective.ts";
import { explainProblem } from "../../src/config/explain.ts";
import { paintLines } from "../../src/render/ansi.ts";
import { toText } from "../../src/render/text.ts";
import { SECTIONS } from "../../src/sections/index.ts";
import { expectHarmless, parseConfig, validConfig } from "../support/sections.ts";

const RUST_CONFIG = fs.readFileSync("test/config/fixtures/rust-0.2.1.json", "utf8");
const CORE = ["general_info", "storage", "temperature", "services", "last_login"];
const shown = (config) => validConfig(config).layout.map(({ section }) => section);

function explained(config) {
  const { problems, source } = parseConfig(config);
  const lines = problems.flatMap((problem) =>
    explainProblem({ files: [{ path: "c.jsonc", source, start: 0 }] }, problem),
  );
  return paintLines(
    lines.map((line) => toText(line)),
    false,
  );
}

describe("a config for Rust sysstatus", () => {
  test("keeps its meaning, and gets no section that it did not ask for", () => {
    const { sections } = validConfig(RUST_CONFIG);
    expect(shown(RUST_CONFIG)).toEqual(CORE);
    expect(sections.general_info.cpu_frequency).toMatchObject({
      default_colour: "BrightCyan",
      levels: [{ min: 2400, colour: "#0304ff" }],
    });
    expect(Object.keys(sections.services.entries)).toEqual(["docker", "ntp", "ssh"]);
    expect(sections.last_login.users.pi.max_lines).toBe(4);
  });

  test("may write objects as lists and names as objects, as serde allows", () => {
    const { sections } = validConfig({ temperature: [{ Blue: null }, [[70, { TrueColor: [1, 2, 3] }]]] });
    expect(sections.temperature).toMatchObject({
      default_colour: "Blue",
      levels: [{ min: 70, colour: "#010203" }],
    });
  });

  test("may name a unit like one of our options", () => {
    const { services } = validConfig(
      '{"services": {"max_rows": {}, "entries": {}, "__proto__": {}}}',
    ).sections;
    expect(Object.keys(services.entries)).toEqual(["max_rows", "entries", "__proto__"]);
  });
});

describe("which sections show", () => {
  test("an absent or null section is off", () => {
    expect(shown({ storage: {}, general_info: {}, services: null })).toEqual(["general_info", "storage"]);
  });

  test.each(["", "// nothing\n", "{}", '{"timeout_ms": 50}'])("%j gets the default sections", (config) => {
    expect(shown(config)).toEqual(expect.arrayContaining(CORE));
  });

  test("null alone takes a section out of the defaults", () => {
    expect(shown({ storage: null })).toEqual(shown({}).filter((name) => name !== "storage"));
  });
});

test("option names match in any spelling, but unit and user names are exact", () => {
  const { sections } = validConfig({
    generalInfo: { "LOAD-AVG": { defaultColor: "blue" } },
    Services: { "My_App-x": { DisplayName: "App" } },
  });
  expect(sections.general_info.load_avg.default_colour).toBe("blue");
  expect(sections.general_info.load_avg.levels).toBe("auto");
  expect(sections.services.entries["My_App-x"].display_name).toBe("App");
});

test("the commented default and the printed config both read back as what they came from", () => {
  expect(validConfig(defaultConfigText(SECTIONS))).toEqual(validConfig(""));
  const config = validConfig(RUST_CONFIG);
  expect(validConfig(effectiveConfig(config, SECTIONS))).toEqual(config);
});

describe("a file saved another way reads like a clean one", () => {
  const clean = '{\n  "services": {"a": {"display_name": "Café €"}}\n}\n';
  const utf16 = (text) => Buffer.from(text, "utf16le");
  test.each([
    ["a byte-order mark", Buffer.from(`\ufeff${clean}`)],
    ["UTF-16", utf16(`\ufeff${clean}`)],
    ["UTF-16 without a mark", utf16(clean)],
    ["big-endian UTF-16", utf16(`\ufeff${clean}`).swap16()],
    ["Windows-1252", Buffer.from(clean.replace("€", "\x80"), "latin1")],
    ["CRLF", Buffer.from(clean.replaceAll("\n", "\r\n"))],
    ["trailing commas", Buffer.from(clean.replace("}}", ",},},"))],
    ["no-break spaces", Buffer.from(clean.replace("  ", "\xa0\xa0"))],
  ])("%s", (_, bytes) => expect(validConfig(decodeText(bytes))).toEqual(validConfig(clean)));
});

describe("mistakes", () => {
  test("give the place, the line with a caret, what was expected and the nearest spelling", () => {
    expect(explained('{\n  "temperature": { "default_colour": "Gren" }\n}')).toBe(
      [
        'c.jsonc:2:38: error: expected a colour such as "Green", "BrightRed", "bold_cyan" or "#ff8800", found "Gren"; did you mean "Green"?',
        '    2 |   "temperature": { "default_colour": "Gren" }',
        "      |                                      ^^^^^^\n",
      ].join("\n"),
    );
  });

  test.each([
    ['{"storage": {} "services": {}}', '1:16: error: expected "," before this'],
    ['{"storage": {', 'error: expected "}"'],
    ["{'storage': {}}", "1:2: error: expected a JSON value; text and keys go in straight double quotes"],
    ["[]", "1:1: error: expected an object in braces, such as"],
    ['{"timeout_ms": "soon"}', "1:16: error: expected a number of milliseconds from 1 to 600000, or"],
    ['{"storage": {"mounts": 1}}', "1:24: error: expected a list in square brackets"],
    ['{"temperature": {"levels": [{"colour": "Red"}]}}', '1:29: error: expected a "min" key'],
    [
      '{"temperature": {"default_colour": {"TrueColor": {"r": 256, "g": 0, "b": 0}}}}',
      "from 0 to 255, found 256",
    ],
    ['{"stroage": {}}', '1:2: warning: unknown key "stroage" is ignored; did you mean "storage"?'],
    ['{"storage": {}, "Storage": {}}', '1:17: warning: "Storage" is repeated; the last one counts'],
    [
      '{"last_login": {"since": "+5days"}}',
      'warning: "+5days" lies in the future, so only open sessions are shown; did you mean "-5days"?',
    ],
    ['{"last_login": {"since": "last week"}}', "1:26: warning: expected a time such as"],
    [`${"[".repeat(100_000)}`, "1:65: error: nested more than 64 levels deep"],
  ])("case %#", (config, message) => expect(explained(config)).toContain(message));

  test("levels out of order are sorted, with a warning", () => {
    const levels = [90, 70].map((min) => ({ min, colour: "Red" }));
    const { config, problems } = parseConfig({ temperature: { levels } });
    expect(config.sections.temperature.levels.map(({ min }) => min)).toEqual([70, 90]);
    expect(problems).toMatchObject([{ level: "warning", message: expect.stringContaining("out of order") }]);
  });

  test("a flood of mistakes is cut short", () => {
    const keys = Array.from({ length: 20_000 }, (_, index) => [`key${index}`, 1]);
    expect(parseConfig(Object.fromEntries(keys)).problems).toHaveLength(20);
  });
});

test("no bytes crash the reader or get a control character into its messages", () => {
  const word = fc.constantFrom(
    ...CORE,
    "levels",
    "min",
    "colour",
    "users",
    "display",
    "layout",
    "section",
    "\x1b[2J",
    "Red",
  );
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      fc.jsonValue({ maxDepth: 0 }),
      word,
      fc.array(tie("value")),
      fc.dictionary(word, tie("value")),
    ),
  }));
  const damaged = fc
    .tuple(fc.nat(RUST_CONFIG.length), fc.string({ unit: "binary" }))
    .map(([at, junk]) => Buffer.from(RUST_CONFIG.slice(0, at) + junk + RUST_CONFIG.slice(at + 3)));
  const bytes = fc.oneof(
    fc.uint8Array().map(Buffer.from),
    damaged,
    value.map((json) => Buffer.from(JSON.stringify(json))),
  );
  fc.assert(
    fc.property(bytes, (input) => expectHarmless(explained(decodeText(input)))),
    { numRuns: 600 },
  );
});
