import { expect, test } from "vitest";
import { Machine } from "../../support/machine.ts";
import { explained } from "../../support/why.ts";

test("a command shows what is run and its levels, and is not run again", async () => {
  const machine = new Machine();
  const run = `echo >${machine.path("/ran")}`;
  const command = { key: "Queue", run, levels: [{ min: 50, colour: "Red" }] };
  expect((await explained(machine.host(), "command:Queue", { command })).text.slice(1)).toEqual([
    run,
    "It is ok below 50, critical from 50.",
  ]);
  expect(machine.exists("/ran")).toBe(false);
});
