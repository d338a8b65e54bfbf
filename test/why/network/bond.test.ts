// All inputs here are invented.

import { expect, test } from "vitest";
import { interfaceFiles } from "../../support/interfaces.ts";
import { withKernelLog } from "../../support/kernel-log.ts";
import { explained } from "../../support/why.ts";

test("a bond has each link's address, state and failures", async () => {
  const machine = withKernelLog([[4, "igb eth1: NIC Link is Down"]], {
    ...interfaceFiles("eth1", "down", "0x1003"),
    "/proc/net/bonding/bond0": `Bonding Mode: fault-tolerance (active-backup)\nCurrently Active Slave: eth0\n
Slave Interface: eth1\nMII Status: down\nLink Failure Count: 3\nPermanent HW addr: 52:54:00:00:00:02\n`,
  });
  expect((await explained(machine.host(), "bond:bond0")).text).toEqual([
    "Its mode is fault-tolerance (active-backup), and eth0 carries the traffic.",
    "eth1 (52:54:00:00:00:02) is switched on, but has no signal from the other end; it has failed 3 times",
    "From the kernel's log:",
    "igb eth1: NIC Link is Down",
  ]);
});
