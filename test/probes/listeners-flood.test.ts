import { expect, test } from "vitest";
import { readListeners } from "../../src/probes/network/listeners.ts";

test("a table that is cut short is unknown, and not a list without the system's ports", () => {
  const row = " 0: 0100007F:4E20 00000000:0000 07 00000000:0 00:0 0 1000 0 4242 1\n";
  const files = { exists: () => true, read: (_, limit) => row.padEnd(limit) };
  expect(() => readListeners({ files }, ["udp"])).toThrow("/proc/net/udp has too many sockets");
});
