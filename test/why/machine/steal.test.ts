import { expect, test } from "vitest";
import { busyMachine } from "../../support/processes.ts";
import { explained } from "../../support/why.ts";

test.each(["steal:cpu", "load:system"])("%s comes with the steal", async (id) => {
  const machine = busyMachine().write({ "/proc/stat": "cpu  500 0 100 100 0 0 0 300 0 0\n" });
  const { lines } = await explained(machine.host({ uid: 0 }), id);
  expect(lines).toContainEqual({
    kind: "text",
    text: expect.stringMatching(/^Steal, .* 30% since the boot/),
    facts: { steal_ratio: null, steal_ratio_since_boot: 0.3 },
  });
});
