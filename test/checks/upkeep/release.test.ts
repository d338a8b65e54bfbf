import { expect, test } from "vitest";
import { HEALTHY, Machine } from "../../support/machine.ts";
import { show } from "../../support/sections.ts";

// Invented releases. The tests' clock stands at 15 July 2026.
const DISTRO_INFO = {
  "/usr/share/distro-info/debian.csv": `version,codename,series,created,release,eol,eol-lts,eol-elts
1,Old,old,2019-01-01,2021-01-01,2024-01-01,2026-07-05,2031-01-01
2,Lts,lts,2021-01-01,2023-01-01,2026-01-01,2028-01-01,2033-01-01
3,Next,next,2025-01-01`,
  "/usr/share/distro-info/ubuntu.csv": `version,codename,series,created,release,eol,eol-server,eol-esm
1 LTS,Long One,long,2020-01-01,2021-01-01,2024-01-01,2026-07-05,2031-01-01
2,Brief One,brief,2025-01-01,2025-10-01,2026-07-05`,
};
const ENDED = ["warning: support for OS ended 10 days ago"];

test.each([
  ["SUPPORT_END=2026-07-05", "", ENDED],
  ['SUPPORT_END="2026-08-14"', "", ["warning: support for OS ends in 29 days"]],
  ["SUPPORT_END=2026-08-15", "", []],
  ["SUPPORT_END=1", "", []],
  ["ID=debian VERSION_CODENAME=old", "", ENDED],
  ["ID=debian VERSION_CODENAME=old", "x_extended-lts_dists_old_InRelease", []],
  ["ID=debian VERSION_CODENAME=lts", "", []],
  ["ID=debian VERSION_CODENAME=lts SUPPORT_END=2026-01-01", "", []],
  ["ID=debian VERSION_CODENAME=next", "", []],
  ["ID=debian VERSION_CODENAME=unlisted", "", []],
  ["ID=ubuntu VERSION_CODENAME=brief", "", ENDED],
  ["ID=ubuntu VERSION_CODENAME=long", "", ENDED],
  ["ID=ubuntu VERSION_CODENAME=long", "x_dists_long-infra-security_InRelease", []],
  ["ID=linuxmint VERSION_CODENAME=other UBUNTU_CODENAME=long", "", ENDED],
])("%s %s", async (release, list, expected) => {
  const machine = new Machine({
    ...HEALTHY,
    ...DISTRO_INFO,
    "/etc/os-release": `NAME=OS ${release}`.replaceAll(" ", "\n"),
    [`/var/lib/apt/lists/${list || "lock"}`]: "",
  });
  expect((await show(machine.host(), { alerts: {}, general_info: {} })).alerts).toEqual(expected);
});
