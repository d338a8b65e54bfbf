import { expect, test } from "vitest";
import { BLOCKED, busyMachine } from "../../support/processes.ts";
import { explained } from "../../support/why.ts";

test("load is traced to the threads that run or wait", async () => {
  const load = await explained(busyMachine().host({ uid: 0 }), "load:system");
  expect(load.text).toEqual([
    "Just now the load is made of 1 thread that can run, and 2 waiting on I/O.",
    ...BLOCKED,
  ]);
});
