// All inputs here are invented.

import { expect, test } from "vitest";
import { withKernelLog } from "../../support/kernel-log.ts";
import { explainedToUser } from "../../support/why.ts";

test("ECC errors name the module", async () => {
  const folder = "/sys/devices/system/edac/mc/mc0";
  const machine = withKernelLog([], {
    [`${folder}/dimm0/dimm_ue_count`]: "0",
    [`${folder}/dimm1/dimm_label`]: "DIMM_B1",
    [`${folder}/dimm1/dimm_ue_count`]: "2",
    [`${folder}/dimm1/dimm_ce_count`]: "40",
  });
  expect(await explainedToUser(machine, "ecc:mc0")).toEqual(["DIMM_B1: 2 uncorrectable, 40 corrected"]);
});
