// The inputs here are invented, but for those that `captured` reads.

import { expect, test } from "vitest";
import { captured } from "../../support/captured.ts";
import { showWith } from "../../support/kernel-counters.ts";

const bond = (...states) => ({
  "/proc/net/bonding/bond0": `MII Status: up\n${states.map((state, index) => `\nSlave Interface: eno${index}\nMII Status: ${state}\nLink Failure Count: 3\n`).join("")}`,
});
const real = (state) => ({ "/proc/net/bonding/bond0": captured(`bond/${state}`) });
const [SWITCH, NOBODY] = ["02:00:00:00:10:01", "00:00:00:00:00:00"];
const lacpLink = (name, churn, partner) =>
  `\nSlave Interface: ${name}\nMII Status: up\nPartner Churn State: ${churn}\ndetails partner lacp pdu:\n    system mac address: ${partner}\n`;
const lacp = (churn, partner) => ({
  "/proc/net/bonding/bond0": `MII Status: up\n${lacpLink("eno0", "none", SWITCH)}${lacpLink("eno1", churn, partner)}`,
});

test.each([
  ["warning: bond0 has 1 of 2 links up", bond("up", "down")],
  ["warning: bond0 has 1 of 2 links up", real("sick")],
  ["critical: bond0 has 0 of 2 links up", bond("down", "down")],
  ["warning: bond0 has no LACP partner on eno1", lacp("churned", NOBODY)],
])("it says %s", async (alert, files) => {
  expect((await showWith(files)).alerts).toEqual([alert]);
  expect((await showWith(files, { bonding: false })).alerts).toEqual([]);
});

test.each([
  ["a whole bond", real("healthy")],
  ["a bond whose link came back", bond("up", "up")],
  ["a link that is still negotiating", lacp("monitoring", NOBODY)],
  ["a link that stands by for a second switch", lacp("churned", SWITCH)],
  ["the module's empty bond", bond()],
  ["a bond that is switched off", { ...bond("down", "down"), "/sys/class/net/bond0/flags": "0x1402\n" }],
])("nothing is said of %s", async (_, files) => {
  expect((await showWith(files)).report).toMatchObject({ alerts: [], gaps: [] });
});
