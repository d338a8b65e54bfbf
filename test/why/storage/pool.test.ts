// All inputs here are invented.

import { expect, test } from "vitest";
import { addDisk } from "../../support/disks.ts";
import { withKernelLog } from "../../support/kernel-log.ts";
import { explained } from "../../support/why.ts";

test("a pool's disks have their errors and serial numbers, and one that is gone its last name", async () => {
  const status = `  pool: tank
 state: DEGRADED
status: One or more devices could not be used.  Sufficient replicas
\texist.
config:

\tNAME           STATE     READ WRITE CKSUM
\ttank           DEGRADED     0     0     0
\t  mirror-0     DEGRADED     0     0     0
\t    /dev/sda1  FAULTED      3  1.2K     0  too many errors
\t    8812345    UNAVAIL      0     0     0  was /dev/disk/by-id/ata-Acme_Z9-part1

errors: No known data errors
`;
  const machine = withKernelLog([], { "/status": status });
  addDisk(machine.program("zpool", `cat ${machine.path("/status")}`), "sda");
  expect((await explained(machine.host(), "array:tank")).text).toEqual([
    "FAULTED  /dev/sda1: on sda, Acme 4TB, serial S-sda; 3 read, 1.2K write and 0 checksum errors; too many errors",
    "UNAVAIL  8812345: was /dev/disk/by-id/ata-Acme_Z9-part1",
    "status: One or more devices could not be used. Sufficient replicas exist.",
    "errors: No known data errors",
  ]);
});
