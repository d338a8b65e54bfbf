import { expect, test } from "vitest";
import { colourStyle, parseColour } from "../../src/render/colour.ts";
import { applySgr } from "../../src/render/style.ts";

test.each([
  ["Black", "30"],
  ["White", "37"],
  ["BrightBlack", "90"],
  ["BrightCyan", "96"],
  ["35", "35"],
  ["38;5;38", "38;5;38"],
  ["5;104", "5;104"],
  ["1;38;5;220", "1;38;5;220"],
  ["magenta", "35"],
  ["default", "39"],
  ["underline_bright_green", "4;92"],
  ["bright_underline_green", "1;4;32"],
  ["light_red", "91"],
  ["bold_red", "1;31"],
  ["reset_dim_italic_blink_inverse_hidden_strike_blue", "0;2;3;5;7;8;9;34"],
  ["bg_blue", "44"],
  ["bold_bg_light_blue", "1;104"],
  ["red;bg_#000", "31;48;2;0;0;0"],
  ["@208", "38;5;208"],
  ["#FF0000", "38;2;255;0;0"],
  ["#F50", "38;2;255;85;0"],
  ["\x1b[1;33m", "1;33"],
])("the colour %j is %s", (spec, parameters) => {
  expect(parseColour(spec)).toBe(parameters);
});

test.each([
  "reed",
  "@256",
  "#12345",
  "light_bold_red",
  "38;5",
  "38;2;1;2",
  "31m\x1b[2J",
  "constructor",
  "1;;2",
])("%j is no colour", (spec) => expect(parseColour(spec)).toBeNull());

test("keys, title, output and separator name the configured colours, and cannot loop", () => {
  const theme = { keys: "bold_blue", title: "title" };
  expect(parseColour("underline_keys", theme)).toBe("4;1;34");
  expect(parseColour("output", theme)).toBe("39");
  expect(colourStyle("title", theme)).toBe("");
});

test.each([
  ["1;31", "32", "1;32"],
  ["1;31", "0", ""],
  ["1;4;31;44", "22;49", "4;31"],
  ["31", "48;2;000;001;002;1", "1;31;48;2;0;1;2"],
  ["4", "4:3", "4:3"],
  ["", "11;38;5", ""],
])("in style %j, %j gives %j", (style, parameters, expected) => {
  expect(applySgr(style, parameters)).toBe(expected);
});
