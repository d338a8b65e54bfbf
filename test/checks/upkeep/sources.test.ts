import fs from "node:fs";
import { expect, test } from "vitest";
import * as sources from "../../../src/checks/upkeep/sources.ts";
import { Machine, NOW } from "../../support/machine.ts";
import { sampler } from "../../support/sampled.ts";
import { explainedText } from "../../support/why.ts";

// gpg wrote these for a key made up for the test.
// A subkey signed, and its primary key expired on 1 January 2026 until it was extended.
const captured = (name) => fs.readFileSync(`test/fixtures/apt-keys/${name}`, "utf8");
const LISTS = "/var/lib/apt/lists";
const RELEASE = `${LISTS}/repo.example_t0ken_dists_stable_InRelease`;
const LIST = "/etc/apt/sources.list.d/a.list";
const line = (options = "") => `deb ${options} https://me:secret@repo.example/t0ken/ stable main\n`;
const EXPIRED = { [RELEASE]: "Valid-Until: Wed, 08 Jul 2026 18:00:00 UTC\n" };
const SIGNED = { [RELEASE]: captured("InRelease"), "/etc/apt/trusted.gpg.d/a.asc": captured("expired.asc") };
const stanza = (more) => ({
  [LIST]: null,
  "/etc/apt/sources.list.d/a.sources": `Types: deb\nURIs: https://repo.example/t0ken\nSuites: stable\n${more}\n`,
});

function machineWith(files, askedDaysAgo = 0) {
  const machine = new Machine({ "/var/lib/dpkg/status": "", [LIST]: line(), ...files }).program(
    "apt-get",
    "",
  );
  const askedAt = new Date(NOW - askedDaysAgo * 86_400_000);
  fs.utimesSync(machine.path(LISTS), askedAt, askedAt);
  return machine;
}

test.each([
  ["an expired release file", EXPIRED, "its release file expired"],
  ["one that has no end", { [RELEASE]: "Date: Wed, 08 Jul 2015 18:00:00 UTC\n" }, null],
  ["one of a source that is off", { ...EXPIRED, ...stanza("Enabled: no") }, null],
  ["one of a snapshot", { ...EXPIRED, [LIST]: line("[check-valid-until=no]") }, null],
  [
    "one that apt is told to take",
    { ...EXPIRED, "/etc/apt/apt.conf": 'Acquire::Check-Valid-Until "0";' },
    null,
  ],
  ["an expired key", SIGNED, "its key expired"],
  ["one that was extended", { ...SIGNED, "/etc/apt/trusted.gpg.d/b.asc": captured("extended.asc") }, null],
  ["one that apt does not need", { ...SIGNED, [LIST]: line("[trusted=yes]") }, null],
  [
    "one inside the source",
    {
      [RELEASE]: captured("InRelease"),
      ...stanza(
        `Signed-By:\n${captured("expired.asc")
          .replace("\n\n", "\n.\n")
          .replace(/^(?=.)/gm, " ")}`,
      ),
    },
    "its key expired",
  ],
])("%s", async (_, files, detail) => {
  const { alerts, unknowns } = await sampler(machineWith(files), sources).sample();
  const expected = detail
    ? [{ id: "source:repo.example/stable", detail: expect.stringContaining(detail) }]
    : [];
  expect(alerts).toMatchObject(expected);
  expect(unknowns).toEqual([]);
  expect(JSON.stringify(alerts)).not.toMatch(/secret|t0ken/);
});

test("a file that expired since apt last asked says nothing of its source", async () => {
  expect((await sampler(machineWith(EXPIRED, 10), sources).sample()).alerts).toEqual([]);
});

test("why names the key, and a new one shows at once", async () => {
  const machine = machineWith(SIGNED);
  const check = sampler(machine, sources);
  const { alerts } = await check.sample();
  expect((await explainedText(machine, alerts[0])).join()).toMatch(/key [\dA-F]{16}, in \S+a\.asc/);
  machine.write({ "/etc/apt/trusted.gpg.d/b.asc": captured("extended.asc") });
  expect((await check.login()).alerts).toEqual([]);
});

test("a damaged keyring is not checked", async () => {
  const machine = machineWith({ ...SIGNED, "/etc/apt/trusted.gpg.d/a.asc": Buffer.from([0x99, 0, 1, 4]) });
  expect((await sampler(machine, sources).sample()).unknowns).toEqual([
    "the key of repo.example/stable cannot be read",
  ]);
});
