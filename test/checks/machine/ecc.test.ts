// All inputs here are invented.

import { expect, test } from "vitest";
import { CONTAINER, showWith } from "../../support/kernel-counters.ts";

const ecc = (uncorrected) => ({
  "/sys/devices/system/edac/mc/mc0/ue_count": `${uncorrected}\n`,
  "/sys/devices/system/edac/mc/mc0/ce_count": "14\n",
});

test("uncorrectable errors are critical, unless the check is off", async () => {
  const files = ecc(2);
  expect((await showWith(files)).alerts).toEqual([
    "critical: memory controller mc0 has had 2 uncorrectable errors",
  ]);
  expect((await showWith(files, { ecc: false })).alerts).toEqual([]);
});

test.each([
  ["corrected memory errors", ecc(0)],
  ["a container's host", { ...CONTAINER, ...ecc(2) }],
])("nothing is said of %s", async (_, files) => {
  expect((await showWith(files)).report).toMatchObject({ alerts: [], gaps: [] });
});

test("an error count that cannot be read is not taken for 0", async () => {
  expect((await showWith(ecc(""))).report.gaps).toMatchObject([{ section: "hardware" }]);
});
