import { expect, test } from "vitest";
import { HEALTHY, Machine } from "../support/machine.ts";

const TITLE = "Needs attention (sysstatus why):";
const ENDING = `\n\n${TITLE}\n    ! a reboot is required\n`;
const EXTENDS = { extends: "default" };

const machineWith = (config) => new Machine({ ...HEALTHY, "/run/reboot-required": "" }).config(config);
const textOf = async (config, args = []) => (await machineWith(config).run(args)).stdout;

/** Each of these alerts takes two lines. */
const missingFiles = (count) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, index) => [`job ${index}`, { file: `/${"long/".repeat(13)}${index}` }]),
  );

test.each([
  ["the default", {}],
  ["a section that extends adds", { ...EXTENDS, command: { key: "Role", run: "echo web" } }],
  ["a preset without a layout", { preset: "ascii" }],
  ["lines that are printed as they come", { display: { noBuffer: true } }],
  ["a layout that ends with them", { ...EXTENDS, layout: ["...", "alerts"] }],
])("the alerts come last, once, with %s", async (_, config) => {
  const text = await textOf(config);
  expect(text.slice(-ENDING.length)).toBe(ENDING);
  expect(text.match(/a reboot is required/g)).toHaveLength(1);
});

test("a layout keeps its order, and gets the closing line, also from --print-config", async () => {
  const config = { ...EXTENDS, layout: ["..."] };
  const printed = JSON.parse(await textOf(config, ["--print-config"]));
  for (const each of [config, printed])
    expect(await textOf(each)).toMatch(/^Needs attention:\n.*General:.*required\. See: sysstatus why\n$/s);
});

test.each([[{}], [EXTENDS]])("the JSON of %j starts with the alerts", async (config) => {
  expect(JSON.parse(await textOf(config, ["--json"])).sections[0].name).toBe("alerts");
});

test("many alerts are cut to what stays in sight, and the worst is kept", async () => {
  const lines = (await textOf({ checks: missingFiles(12) })).trimEnd().split("\n");
  const tail = lines.slice(lines.indexOf(TITLE));
  expect(tail.length).toBeLessThanOrEqual(13);
  expect(tail[1]).toContain("✖ job 0");
  expect(tail.at(-1)).toMatch(/… and \d+ more/);
});

test("whoever asks for more rows gets them all, and the closing line", async () => {
  const text = await textOf({ ...EXTENDS, alerts: { max_rows: 20 }, checks: missingFiles(12) });
  expect(text.match(/^ {4}✖ job/gm)).toHaveLength(12);
  expect(text).toMatch(/\n✖ job 0.*and 12 more\. See: sysstatus why\n$/);
});
