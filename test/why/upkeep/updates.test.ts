// All inputs here are invented.

import { expect, test } from "vitest";
import { withKernelLog } from "../../support/kernel-log.ts";
import { explainedText } from "../../support/why.ts";

test("updates are listed with their versions, security first", async () => {
  const machine = withKernelLog([], { "/var/lib/dpkg/status": "" }).program(
    "apt-get",
    `echo 'Inst bash [5.1] (5.2 Debian:12/stable [amd64])'
     echo 'Inst openssl [3.0.1] (3.0.2 Debian-Security:12/stable-security [amd64])'`,
  );
  expect(await explainedText(machine, "updates:pending")).toEqual([
    "openssl 3.0.1 to 3.0.2 (security)",
    "bash 5.1 to 5.2",
  ]);
  expect(await explainedText(machine, "updates:security")).toEqual(["openssl 3.0.1 to 3.0.2"]);
});
