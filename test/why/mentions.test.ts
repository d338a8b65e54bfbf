import { expect, test } from "vitest";
import { mentions } from "../../src/why/steps.ts";

// The lines are invented.
test.each([
  ["e1", "Code: 48 89 e1 5d c3 cc", false],
  ["e1", "Code: 48 89 5d <e1> c3 cc", false],
  ["e1", "00000010: e1 00 5d c3", false],
  ["e1", "virtio_net eth0: address 52:54:00:e1:00:07", false],
  ["e1", "pci 0000:e1:00.0: enabling device", false],
  ["e1", "e1000e 0000:00:1f.6 e1: NIC Link is Down", true],
  ["e1", "bond0: (slave e1): link status definitely down", true],
  ["e1", "e1: renamed from eth0", true],
  ["sda", "I/O error, dev sda1", false],
  ["md0", "md/raid1:md0: Disk failure on sdb1", true],
  ["fd00::10", "nfs: server fd00::10 not responding", true],
  ["", "any line, at all", false],
])("%s in %s: %s", (name, line, expected) => {
  expect(mentions([name])(line)).toBe(expected);
});
