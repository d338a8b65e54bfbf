import fs from "node:fs";
import { expect, test } from "vitest";
import * as mail from "../../../src/checks/upkeep/mail.ts";
import { NeedsRoot } from "../../../src/host/errors.ts";
import { Machine, NOW } from "../../support/machine.ts";
import { sampler } from "../../support/sampled.ts";
import { explained } from "../../support/why.ts";

// The queue files are invented.
const SPOOL = "/var/spool/postfix";
const ago = (hours) => NOW / 1000 - hours * 3600;
const record = (type, data) => type + String.fromCharCode(data.length) + data;
const server = (program = "postqueue") => new Machine({ [`/usr/sbin/${program}`]: "" });
const asRoot = (machine) => sampler(machine, mail, { uid: 0 });

function queue(machine, file, hours, { sender = "a@shop.example", mode = 0o700, uid = 0 } = {}) {
  const content =
    record("C", "1 2") +
    record("T", `${ago(hours)} 5`) +
    record("S", sender) +
    record("N", `Received: by shop.example (Postfix, from userid ${uid})`);
  fs.writeFileSync(machine.place(`${SPOOL}/${file}`), content, { mode });
  return machine;
}

test("old mail is named with its reason, until it has gone", async () => {
  const machine = queue(queue(server(), "deferred/A/A1", 49), "deferred/B/B1", 1);
  machine.write({ [`${SPOOL}/defer/A/A1`]: "status=4.4.1\nreason=Connection refused\n" });
  const check = asRoot(machine);
  expect((await check.sample()).alerts).toMatchObject([
    { id: "mail:postfix", message: "1 mail is stuck in Postfix's queue", since: ago(49) * 1000 },
  ]);
  expect((await explained(machine.host({ uid: 0 }), "mail:postfix")).text).toContain("1  Connection refused");
  machine.write({ [`${SPOOL}/deferred/A/A1`]: null });
  expect((await check.login()).alerts).toEqual([]);
});

test.each([
  ["greylisted", "deferred/A/A1", 5.9, {}],
  ["on hold", "hold/A1", 99, {}],
  ["still being written", "maildrop/A1", 99, { mode: 0o644 }],
])("mail that is %s is not stuck", async (_, ...mailed) => {
  expect(await asRoot(queue(server(), ...mailed)).sample()).toMatchObject({ alerts: [], unknowns: [] });
});

test.each([
  [20, []],
  [21, ["warning: 21 mails are stuck in Exim's queue"]],
])("%i frozen bounces", async (count, expected) => {
  const machine = server("exim4");
  for (let id = 0; id < count; id++)
    machine.write({ [`/var/spool/exim4/input/x/${id}-H`]: `${id}-H\nx 1 1\n<>\n${ago(30)} 0\n-frozen 1\n` });
  expect((await asRoot(machine).sample()).messages).toEqual(expected);
});

test("a link is not followed, and a user is not told that all is well", async () => {
  const machine = queue(server(), "hold/A1", 99).link(`${SPOOL}/deferred/A1`, "../hold/A1");
  const { alerts, unknowns } = await asRoot(machine).sample();
  expect([alerts, unknowns]).toEqual([[], ["Postfix's queue has a file that cannot be read"]]);
  expect(() => mail.collect(machine.host({ uid: 1000 }))).toThrow(NeedsRoot);
});

test.each([
  [[1000, 1000], 0],
  [[1000, 1001], 1],
  [[1000, 0], 1],
  [[33], 1],
])("old mail from the accounts %j makes %i alerts", async (uids, count) => {
  const [postfix, exim] = [server(), server("exim4")];
  for (const [id, uid] of uids.entries()) {
    queue(postfix, `deferred/A/A${id}`, 30, { uid });
    exim.write({ [`/var/spool/exim4/input/${id}-H`]: `${id}-H\nx ${uid} 100\n<a@b>\n${ago(30)} 0\n` });
  }
  for (const machine of [postfix, exim]) expect((await asRoot(machine).sample()).alerts).toHaveLength(count);
});
