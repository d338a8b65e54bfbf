import { expect, test } from "vitest";
import * as held from "../../../src/checks/upkeep/held.ts";
import { findManager } from "../../../src/probes/upkeep/packages/managers.ts";
import { pendingUpdates } from "../../../src/probes/upkeep/packages/pending.ts";
import { Machine } from "../../support/machine.ts";
import { sampler } from "../../support/sampled.ts";

// The programs' answers are invented. test/lived-in/upkeep.test.ts asks a real apt.
const RPM = { "/var/lib/rpm/rpmdb.sqlite": "" };

test("apt is asked only while something is held, and once for each change", async () => {
  const status = (want) => ({
    "/var/lib/dpkg/status": `Package: a\nStatus: ${want} ok installed\nVersion: 1\n`,
  });
  const machine = new Machine(status("install")).program("apt-get", "");
  const policy = "a:\n     2 500\n        500 http://x stable-security/main Packages\n *** 1 100\n";
  machine.program("apt-cache", `echo >>${machine.path("/calls")}; echo '${policy}'`);
  expect((await sampler(machine, held).sample()).alerts).toEqual([]);
  const check = sampler(machine.write(status("hold")), held);
  await check.sample();
  expect((await check.sample()).messages).toEqual(["warning: 1 security update is held back"]);
  expect(machine.read("/calls")).toBe("\n");
});

test.each([
  ["/etc/dnf/plugins/versionlock.list", "# a\nlib-a-0:1.0-1.el9.*\nb-1.*\nc-0:1-1.*\n"],
  ["/etc/dnf/versionlock.toml", 'name = "lib-*"\nname = "b"\nname = "c"\n'],
])("a lock in %s counts if it hides a fix", async (file, locks) => {
  const answers =
    'case "$*" in *repoquery*) echo lib-a b free;; *) echo "b.noarch 1.1-1 base"; exit 100;; esac';
  const machine = new Machine({ ...RPM, [file]: locks }).program("dnf", answers);
  expect((await sampler(machine, held).sample()).alerts).toMatchObject([
    { id: "held:security", detail: "lib-a" },
  ]);
});

test.each([
  [null, { security: null, frozen: true }],
  ["latest", { security: 0 }],
])("Amazon Linux with releasever %s", async (releasever, expected) => {
  const host = new Machine({
    ...RPM,
    "/etc/os-release": 'ID="amzn"\nVERSION_ID="2023"\n',
    "/etc/dnf/vars/releasever": releasever,
    "/var/cache/dnf/amazonlinux-01/repodata/primary.xml.gz": "",
    "/var/cache/dnf/amazonlinux-01/repodata/updateinfo.xml.gz": "",
  })
    .program("dnf", "")
    .host();
  expect(await pendingUpdates(host, findManager(host, "auto"))).toMatchObject(expected);
});
