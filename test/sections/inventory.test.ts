import { expect, test } from "vitest";
import { takeInventory } from "../../src/probes/changes/inventory.ts";
import { recordInventory, storedInventory } from "../../src/probes/changes/inventory-store.ts";
import { RUNNING } from "../support/bus.ts";
import { captured } from "../support/captured.ts";
import { HEALTHY, Machine } from "../support/machine.ts";
import { socketTables } from "../support/sockets.ts";
import { bootedMachine } from "../support/systemd-checks.ts";

const RECORD = "/var/lib/sysstatus/change-record.json";

/** An invented table, in which each `[port, uid]` listens. */
function tcp(sockets) {
  const row = ([port, uid], at) =>
    `${at}: 00000000:${port.toString(16).padStart(4, "0")} 00000000:0000 0A 0:0 0:0 0 ${uid} 0 ${at + 1}\n`;
  return { ...socketTables("udp"), "/proc/net/tcp": `  sl\n${sockets.map(row).join("")}` };
}
const many = (uidOf) => Array.from({ length: 63_000 }, (_, at) => [1024 + at, uidOf(at)]);

test.each([
  ["under their own id", () => 1000],
  ["under as many subordinate ids", (at) => 100_000 + at],
])("63,000 ports of a user %s push out nobody else's", async (_, uidOf) => {
  const sockets = [...many(uidOf), [64_900, 1001], [65_000, 0]];
  const machine = new Machine({ ...HEALTHY, ...tcp(sockets), "/etc/subuid": "ana:100000:65536\n" });
  await recordInventory(machine.host({ uid: 0 }));
  const { parts, gaps } = storedInventory(machine.host({ uid: 0 }));
  expect(parts.ports).toHaveLength(102);
  expect(parts.ports.slice(0, 2)).toMatchObject([
    { name: "65000/tcp", uid: 0 },
    { name: "64900/tcp", uid: 1001 },
  ]);
  expect(gaps.ports).toContain("left out");
});

test("a part that fails is unknown, one that the host lacks is empty, and the rest are read", async () => {
  const machine = new Machine({ ...HEALTHY, "/proc/net/tcp": "" });
  expect(await takeInventory(machine.host())).toMatchObject({
    ports: null,
    gaps: { ports: "/proc/net/tcp cannot be read" },
    services: [],
    memory: [{ bytes: 13002342 * 1024 }],
  });
});

test("it lists services without those of logins, timers, unit files, swap and default routes", async () => {
  const zeros = "0".repeat(32);
  const files = {
    "/etc/systemd/system/timers.target.wants/backup.timer": "",
    "/etc/systemd/system/app.service": "",
    "/proc/swaps": "Filename Type Size\n/swap\\040file file 1024 0 -2\n",
    "/proc/net/route": "Iface\neth0\t00000000\t010200C0\t0003\t0\t0\t0\t00000000\t0\n",
    "/proc/net/ipv6_route": `${zeros} 00 ${zeros} 00 fe80${"0".repeat(27)}1 00000400 00000003     eth0\n`,
  };
  const units = { "app.service": RUNNING, "backup.timer": { active: "active", sub: "waiting" } };
  const started = { "app.service": 60, "user@1000.service": 60, "run-u7.service": 60 };
  const machine = await bootedMachine(units, { files, started });
  expect(await takeInventory(machine.host())).toMatchObject({
    services: [{ name: "app.service", wasEnabled: false }],
    timers: [{ name: "backup.timer" }],
    unitFiles: [
      { name: "backup.timer", isEnabled: true },
      { name: "app.service", isEnabled: false },
    ],
    swap: [{ name: "/swap file", isFile: true }],
    routes: [{ gateway: "192.0.2.1" }, { gateway: "fe80:0:0:0:0:0:0:1", link: "eth0" }],
  });
});

test("a record from before the inventory keeps all that it has, and its version", async () => {
  const text = captured("stored/change-record.json");
  const machine = new Machine({ ...HEALTHY, [RECORD]: text });
  await recordInventory(machine.host({ uid: 0 }));
  const { inventory, ...rest } = JSON.parse(machine.read(RECORD));
  expect(rest).toMatchObject(JSON.parse(text));
  expect(rest.events.length).toBeGreaterThan(0);
  expect(inventory.samples).toBe(1);
});

test("a damaged inventory starts again, and costs the record nothing else", async () => {
  const record = JSON.parse(captured("stored/change-record.json"));
  const machine = new Machine({
    ...HEALTHY,
    [RECORD]: JSON.stringify({ ...record, inventory: { parts: 7 } }),
  });
  await recordInventory(machine.host({ uid: 0 }));
  expect(JSON.parse(machine.read(RECORD))).toMatchObject({ ...record, inventory: { samples: 1 } });
});
