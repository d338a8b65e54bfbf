// Real ZFS, on an image of its own: `npm run test:zfs`. One machine's pools go from healthy to sick.

import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { captureOutputs } from "../capture-outputs.ts";
import { alertsOf, install, report, sh, testvm, why } from "../vm.ts";

const CONFIG = { raid: {}, storage: {} };
const OUTPUTS = {
  status: "zpool status",
  "status-tank": "zpool status -P tank",
  list: "zfs list -H -p -d 0 -o name,used,available",
  mountinfo: "grep ' - zfs ' /proc/self/mountinfo",
};

const MARK = "a block to spoil";

/** Spoils one block of a file. Lost metadata could suspend the pool. */
const corrupt = (disk) =>
  `offset=$(dd if=${disk} bs=1M iflag=direct status=none | grep -abo -m1 '${MARK}' | sed -n '1s/:.*//p')
  dd if=/dev/urandom of=${disk} bs=4096 seek=$((offset / 4096)) count=1 oflag=direct status=none`;

beforeAll(async () => {
  await testvm("start");
  await sh(`modprobe zfs
    zpool create tank mirror /dev/vdc /dev/vdd
    zpool create healed mirror /dev/vde /dev/vdf
    zpool create single /dev/vdg
    zpool create wide raidz /dev/vdh /dev/vdi spare /dev/vdj
    zfs create -o quota=8M tank/home
    for pool in tank healed single wide; do
      zfs set compression=off $pool
      yes '${MARK}' | head -c 1M >/$pool/data
    done
    zpool sync`);
  await install();
});

afterAll(() => testvm("stop"));

test("pools that have been scrubbed, and an idle spare, are healthy", async () => {
  await sh("zpool scrub -w tank wide");
  await captureOutputs("zfs/healthy", OUTPUTS);
  const healthy = await report(CONFIG);
  expect(alertsOf(healthy)).toEqual([]);
  const [storage, raid] = healthy.sections;
  expect(raid.data.arrays.map(({ state }) => state)).toEqual(Array(4).fill("healthy"));
  expect(storage.data.filter(({ device }) => device.startsWith("tank"))).toHaveLength(1);
});

describe("sick pools", () => {
  beforeAll(async () => {
    await sh(`head -c 16M /dev/urandom >/tank/home/big || true
      zpool sync
      zpool offline -f tank vdd
      ${corrupt("/dev/vdf1")}
      ${corrupt("/dev/vdg1")}
      zpool scrub -w healed
      zpool scrub -w single
      zpool replace -w wide vdi vdj`);
    await captureOutputs("zfs/sick", OUTPUTS);
  });

  test("each raise one alert", async () => {
    const messages = (await report(CONFIG)).alerts.map(({ message }) => message);
    expect(messages.sort()).toEqual([
      expect.stringMatching(/^\/tank\/home is \d+% full/),
      "pool healed has a disk with errors",
      "pool single has lost data",
      "pool tank is degraded",
      "pool wide has a spare in use",
    ]);
  });

  test("why names the disk that was thrown out", async () => {
    expect((await why("array:tank"))["array:tank"]).toMatch(/^FAULTED \/dev\/vdd1: .*serial DISK-d/m);
  });
});
