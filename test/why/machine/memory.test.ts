import { expect, test } from "vitest";
import { BLOCKED, busyMachine, JAVA, withLimitedUnit } from "../../support/processes.ts";
import { explained } from "../../support/why.ts";

test("memory is traced to processes, units and the kernel", async () => {
  const memory = await explained(busyMachine().host({ uid: 0 }), "memory:system");
  expect(memory.text).toEqual([
    "2.9 GiB of 12.4 GiB of memory is used.",
    "The largest processes:",
    "700.0 MiB  php (pid 9000020, www, app.service) and 1 more of that name",
    `500.0 MiB  ${JAVA}`,
    "The largest units, as the sum of their processes:",
    "700.0 MiB  app.service",
    "500.0 MiB  shop.service",
    "Held outside the processes:",
    "2.0 GiB  shared memory, and files in a tmpfs",
    ...BLOCKED,
  ]);
});

test("swap is traced to who is swapped out", async () => {
  const swap = await explained(busyMachine().host({ uid: 0 }), "swap:system");
  expect(swap.text.slice(1, 3)).toEqual(["The most swapped out:", `70.0 MiB  ${JAVA}`]);
});

test("a unit's memory is systemd's own figure where there is one", async () => {
  const machine = await withLimitedUnit(busyMachine());
  const all = await explained(machine.host({ uid: 0 }), "pressure:memory");
  expect(all.text.join("\n")).toContain("The largest units, with their caches:\n900.0 MiB  shop.service");
});
