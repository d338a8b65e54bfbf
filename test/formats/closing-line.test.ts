import { expect, test } from "vitest";
import { closingLine } from "../../src/formats/closing-line.ts";
import { plainText } from "../../src/render/text.ts";
import { HEALTHY, Machine } from "../support/machine.ts";
import { displayWith } from "../support/sections.ts";

const ALERT = { severity: "critical", message: "the nightly backup has failed" };
const CLOSING = "! a reboot is required. See: sysstatus why\n";

test.each([
  [1, 80, false, "✖ the nightly backup has failed. See: sudo sysstatus why"],
  [3, 80, false, "✖ the nightly backup has failed, and 2 more. See: sudo sysstatus why"],
  [3, 50, false, "✖ the nightl…, and 2 more. See: sudo sysstatus why"],
  [3, 50, true, "x the nigh..., and 2 more. See: sudo sysstatus why"],
  [3, 20, false, "✖ sudo sysstatus why"],
])("%i alerts in %i columns, ASCII %s", (count, width, ascii, line) => {
  const report = { alerts: Array(count).fill(ALERT) };
  expect(plainText(closingLine(report, "sudo sysstatus why", displayWith({ ascii }), width))).toBe(line);
});

/** The alerts take three lines, with the blank one after them. */
function machineWith(lines, config = {}) {
  const layout = ["alerts", ...Array(lines - 3).fill("some text")];
  return new Machine({ ...HEALTHY, "/run/reboot-required": "" }).config({
    layout,
    general_info: {},
    ...config,
  });
}

test.each([
  ["13 lines", 13, {}, [], true],
  ["13 lines that are printed as they come", 13, { display: { noBuffer: true } }, [], true],
  ["12 lines", 12, {}, [], false],
  ["a config that turns it off", 13, { alerts: { closing_line: false } }, [], false],
  ["a banner without the alerts", 20, {}, ["--disable", "alerts", "--exit-status"], false],
  ["lines from -m", 13, {}, Array(13).fill(["-m", "{alerts.message}"]).flat(), false],
])("%s", async (_, lines, config, args, isClosed) => {
  const { stdout } = await machineWith(lines, config).run(args);
  expect(stdout.split("\n").length).toBeGreaterThan(12);
  expect(stdout.endsWith(`\n\n${CLOSING}`)).toBe(isClosed);
});

test("a login's banner names sudo where there is one", async () => {
  const { stdout } = await machineWith(13).program("sudo", "").run(["--motd"]);
  expect(stdout).toMatch(/ See: sudo sysstatus why\n$/);
});
