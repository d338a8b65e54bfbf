import { expect, test } from "vitest";
import { pluginOptions } from "../../../src/sections/plugin/options.ts";
import { Notes } from "../../../src/why/notes.ts";
import { explain as explainPlugin } from "../../../src/why/services/plugin.ts";
import { Machine } from "../../support/machine.ts";

test("a plugin has its file, and the names of its settings without their values", () => {
  const ups = { ...pluginOptions("ups", "/plugins/ups.mjs").fallback, settings: { token: "secret" } };
  const notes = new Notes();
  explainPlugin(
    { host: new Machine().host(), config: { sections: { ups } }, subject: "ups/on battery" },
    notes,
  );
  expect(notes.lines.map(({ text }) => text)).toEqual([
    "The plugin ups raised it, from /plugins/ups.mjs.",
    "The config sets its token.",
  ]);
});
