import { expect, test } from "vitest";
import { BLOCKED, busyMachine, JAVA, withLimitedUnit } from "../../support/processes.ts";
import { explained } from "../../support/why.ts";

test("a process has its memory, swap and blocked threads, unless it is gone", async () => {
  const java = await explained(busyMachine().host({ uid: 0 }), "process:java/memory");
  const gone = await explained(busyMachine().host({ uid: 0 }), "process:gone");
  expect(java.text).toEqual(["Memory:", `500.0 MiB  ${JAVA}`, "Swap:", `70.0 MiB  ${JAVA}`, ...BLOCKED]);
  expect(gone.text).toEqual(["No process of gone can be seen now."]);
});

test("a unit has its processes and its limit", async () => {
  const machine = await withLimitedUnit(busyMachine());
  const shop = await explained(machine.host({ uid: 0 }), "unit-memory:shop.service");
  expect(shop.text).toEqual(expect.arrayContaining([`500.0 MiB  ${JAVA}`, "Its MemoryMax is 1.0 GiB."]));
});
