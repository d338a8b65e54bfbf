// All inputs here are invented.

import { expect, test } from "vitest";
import * as check from "../../../src/checks/storage/btrfs-metadata.ts";
import { GiB, Machine } from "../../support/machine.ts";
import { sampler } from "../../support/sampled.ts";
import { explained } from "../../support/why.ts";

const FOLDER = "/sys/fs/btrfs/aaaaaaaa-bbbb-cccc-dddd-eeeeeeeeeeee";
const CRAMPED = ["warning: /srv is running out of room for btrfs's metadata"];

/** In GiB. The metadata has 2, in two copies. */
function btrfs({ size = 100, dataUsed = 50, metadataUsed = 1.45 } = {}) {
  const allocation = {
    "data/total_bytes": 96,
    "data/disk_total": 96,
    "data/bytes_used": dataUsed,
    "metadata/total_bytes": 2,
    "metadata/disk_total": 4,
    "metadata/bytes_used": metadataUsed,
    "system/disk_total": 0,
    global_rsv_size: 0.5,
  };
  return {
    "/proc/self/mountinfo": "30 1 0:45 / /srv rw - btrfs /dev/vdb rw\n",
    [`${FOLDER}/devices/vdb/size`]: `${(size * GiB) / 512}\n`,
    ...Object.fromEntries(
      Object.entries(allocation).map(([file, gib]) => [
        `${FOLDER}/allocation/${file}`,
        `${Math.round(gib * GiB)}\n`,
      ]),
    ),
  };
}

test.each([
  ["full metadata and nothing unallocated", {}, CRAMPED],
  ["full metadata and room for a new chunk", { size: 102 }, []],
  ["nothing unallocated and room in its metadata", { metadataUsed: 0.6 }, []],
  ["no room for data either", { dataUsed: 95 }, []],
  ["a disk missing from its figures", { size: 50 }, []],
])("a btrfs with %s", async (_, figures, expected) => {
  expect((await sampler(new Machine(btrfs(figures)), check).sample()).messages).toEqual(expected);
});

test("why gives the figures, and a fix shows at the next login", async () => {
  const machine = new Machine(btrfs());
  const timer = sampler(machine, check);
  const { text, next } = await explained(machine.host(), (await timer.sample()).alerts[0]);
  expect(text.at(-1)).toMatch(/^Data uses 50.0 GiB of its 96.0 GiB, and 0.* is unallocated/);
  expect(next).toBe("btrfs balance start -dusage=10 /srv");
  expect((await timer.login()).messages).toEqual(CRAMPED);
  machine.write(btrfs({ size: 110 }));
  expect((await timer.login()).messages).toEqual([]);
});
