import { expect, test } from "vitest";
import * as steal from "../../../src/checks/machine/steal.ts";
import { Machine } from "../../support/machine.ts";
import { sampler } from "../../support/sampled.ts";

const took = (percent) => [`warning: the hypervisor took ${percent}% of the CPU time`];

// Each sample is the invented ticks of [work, steal, guests' work].
test.each([
  ["a first sample", [[1000, 9000]], []],
  [
    "a quarter",
    [
      [0, 0],
      [7500, 2500],
    ],
    took(25),
  ],
  [
    "a little less",
    [
      [0, 0],
      [7600, 2400],
    ],
    [],
  ],
  [
    "steal that is long past",
    [
      [0, 90_000],
      [9000, 90_100],
    ],
    [],
  ],
  [
    "a guest that has guests, whose time is counted twice",
    [
      [0, 0],
      [6000, 4000, 6000],
    ],
    took(40),
  ],
  [
    "a blip between two close samples",
    [
      [0, 0],
      [9000, 0],
      [9010, 90],
    ],
    [],
  ],
  [
    "a close sample after a bad one",
    [
      [0, 0],
      [5000, 5000],
      [5010, 5000],
    ],
    took(50),
  ],
  [
    "a counter that ran backwards",
    [
      [0, 90_000],
      [9000, 0],
    ],
    [],
  ],
])("%s", async (_, samples, expected) => {
  const machine = new Machine();
  const timer = sampler(machine, steal);
  let last = null;
  for (const [work, stolen, guests = 0] of samples) {
    machine.write({ "/proc/stat": `cpu  ${work} 0 0 0 0 0 0 ${stolen} ${guests} 0\n` });
    last = await timer.sample();
  }
  expect(last.messages).toEqual(expected);
});
