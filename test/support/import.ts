import { expect } from "vitest";
import { checkerOn } from "../../src/cli/commands/import.ts";
import { parseJsonc, plainValue } from "../../src/config/parse.ts";
import { importConfig } from "../../src/import/import-config.ts";
import { HEALTHY, Machine } from "./machine.ts";
import { show } from "./sections.ts";

/** Imports a text, and makes sure that the result is valid and has a comment for each note. */
export async function imported(text, machine = new Machine(HEALTHY)) {
  const check = checkerOn(() => machine.host());
  const result = await importConfig(typeof text === "string" ? text : JSON.stringify(text), check);
  if ("error" in result) return result;
  const config = plainValue(parseJsonc(result.config));
  expect(await check(config)).toEqual([]);
  expect(result.config.match(/^ *\/\//gm)).toHaveLength(result.notes.length + 1);
  expect(config.layout[0]).toBe("alerts");
  const layout = config.layout.slice(1);
  return {
    text: result.config,
    config,
    layout,
    notes: result.notes.map(({ line, message }) => `${line}: ${message}`),
    banner: () => show(machine.host(), { display: config.display, layout }),
  };
}
