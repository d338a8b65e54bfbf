// All inputs here are invented.

import { expect, test } from "vitest";
import { withKernelLog } from "../../support/kernel-log.ts";
import { explainedText } from "../../support/why.ts";

test("an interrupted dpkg has the packages and its last line", async () => {
  const machine = withKernelLog([], { "/var/log/dpkg.log": "status half-configured nginx\n" })
    .tools("tail")
    .program("dpkg-query", "printf 'bash installed\\nnginx half-configured\\nold config-files\\n'");
  expect(await explainedText(machine, "packages:unfinished")).toEqual([
    "half-configured  nginx",
    "From the end of /var/log/dpkg.log:",
    "status half-configured nginx",
  ]);
});

test.each([
  ["", true],
  ["DAYS='0'", true],
  ["DAYS='1'", false],
])("old lists say whether apt is set to fetch them (%s)", async (answer, isOff) => {
  const text = await explainedText(
    withKernelLog([]).program("apt-config", `echo "${answer}"`),
    "packages:lists",
  );
  expect(text[0].includes("Update-Package-Lists is off")).toBe(isOff);
});
