// All inputs here are invented.

import { expect, test } from "vitest";
import { withKernelLog } from "../../support/kernel-log.ts";
import { explainedText } from "../../support/why.ts";

test("a release has the source of its date, and the releases that are out", async () => {
  const machine = withKernelLog([], {
    "/etc/os-release": "ID=debian\nVERSION_CODENAME=bullseye\n",
    "/usr/share/distro-info/debian.csv": `version,codename,series,created,release,eol,eol-lts
11,Bullseye,bullseye,2019-07-06,2021-08-14,2024-08-14,2026-08-31
12,Bookworm,bookworm,2021-08-14,2023-06-10\n14,Forky,forky,2025-08-09\n`,
  });
  expect(await explainedText(machine, "release:support")).toEqual([
    "The date of 2026-08-31 comes from /usr/share/distro-info.",
    "Released since:",
    "2023-06-10  12 (Bookworm)",
  ]);
});
