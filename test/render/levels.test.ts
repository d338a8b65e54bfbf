import { expect, test } from "vitest";
import { levelFor, levelSeverity } from "../../src/render/levels.ts";

const table = {
  default_colour: "Green",
  levels: [
    { min: 0.5, colour: "Yellow" },
    { min: 0.8, colour: "Red" },
  ],
};

test.each([
  [0.1, "Green", "ok"],
  [0.49, "Green", "ok"],
  [0.5, "Yellow", "warning"],
  [0.7, "Yellow", "warning"],
  [0.8, "Red", "critical"],
  [10, "Red", "critical"],
])("%d is %s and %s", (value, colour, severity) => {
  expect(levelFor(table, value).colour).toBe(colour);
  expect(levelSeverity(table, value)).toBe(severity);
});

test.each([
  ["critical", ["BrightRed", "bold_red", "#dc322f", "@196", "@9"]],
  ["warning", ["BrightYellow", "#ff8800", "@220", "#ffff00"]],
  ["ok", ["Magenta", "White", "Cyan", "#00ff00", "#888888", "@250", "bold", "default"]],
])("these colours are %s: %j", (severity, colours) => {
  const severities = colours.map((colour) => levelSeverity({ default_colour: colour, levels: [] }, 1));
  expect(severities).toEqual(colours.map(() => severity));
});

test("a level's own severity beats its colour, and an unknown value raises nothing", () => {
  const quiet = { default_colour: "Red", levels: [{ min: 0, colour: "Red", severity: "ok" }] };
  expect(levelSeverity(quiet, 1)).toBe("ok");
  expect(levelSeverity(quiet, null)).toBe("ok");
  expect(levelSeverity(quiet, -1)).toBe("critical");
});
