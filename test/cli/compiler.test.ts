import { expect, test } from "vitest";
import { Machine } from "../support/machine.ts";

test("a command does not inherit the hook's switch for Bun's compiler", async () => {
  const machine = new Machine();
  Object.assign(machine.env, { BUN_JSC_useJIT: "0", OTHER: "kept" });
  const { stdout } = await machine.run(["--timeout", "20000", "-m", "$(echo x$BUN_JSC_useJIT $OTHER)"]);
  expect(stdout).toBe("x kept\n");
});
