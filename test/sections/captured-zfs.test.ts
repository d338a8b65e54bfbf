import { expect, test } from "vitest";
import { parsePoolDevices } from "../../src/probes/storage/zpool.ts";
import { captured } from "../support/captured.ts";
import { Machine } from "../support/machine.ts";

function reportOn(state) {
  const printing = (name) => `cat <<'END'\n${captured(`zfs/${state}/${name}`)}END`;
  return new Machine({ "/proc/self/mountinfo": captured(`zfs/${state}/mountinfo`) })
    .directories("/tank/home", "/healed", "/single", "/wide")
    .program("zpool", printing("status"))
    .program("zfs", printing("list"))
    .config({ raid: {}, storage: {} })
    .json();
}

test("scrubbed pools and an idle spare are healthy, and each pool has one row with its own figures", async () => {
  const { alerts, sections } = await reportOn("healthy");
  const [storage, raid] = sections;
  expect(alerts).toEqual([]);
  expect(raid.data.arrays.map(({ state }) => state)).toEqual(Array(4).fill("healthy"));
  const [, used, available] = /^tank\t(\d+)\t(\d+)/m.exec(captured("zfs/healthy/list"));
  expect(storage.data.filter(({ device }) => device.startsWith("tank"))).toMatchObject([
    { mount: "/tank", used_bytes: Number(used), available_bytes: Number(available) },
  ]);
});

test("each sick pool raises one alert", async () => {
  const { alerts } = await reportOn("sick");
  expect(alerts.map(({ severity, message }) => `${severity}: ${message}`)).toEqual([
    "critical: pool single has lost data",
    "critical: pool tank is degraded",
    "warning: pool healed has a disk with errors",
    "warning: pool wide has a spare in use",
  ]);
});

test("the disk that was thrown out is told from the one that works", () => {
  expect(parsePoolDevices(captured("zfs/sick/status-tank"))).toMatchObject([
    { name: "/dev/vdc1", state: "ONLINE" },
    { name: "/dev/vdd1", state: "FAULTED", remark: "external device fault" },
  ]);
});
