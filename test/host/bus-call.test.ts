import { unmarshall } from "dbus-next/lib/message.js";
import fc from "fast-check";
import { expect, test } from "vitest";
import { encodeCall } from "../../src/host/bus-call.ts";

const text = fc.string({ unit: "grapheme", maxLength: 300 }).filter((value) => !value.includes("\0"));
const name = fc.stringMatching(/^[a-z]{1,20}$/);

test("a call decodes to what was sent, with a signature for its strings and lists", () => {
  const calls = fc.record({
    destination: name,
    path: name.map((word) => `/${word}`),
    interface: name,
    member: name,
    body: fc.array(fc.oneof(text, fc.array(text)), { minLength: 1, maxLength: 4 }),
  });
  const agrees = (call, serial) => {
    const signature = call.body.map((value) => (Array.isArray(value) ? "as" : "s")).join("");
    expect(unmarshall(encodeCall(call, serial))).toMatchObject({ ...call, signature, type: 1, serial });
  };
  fc.assert(fc.property(calls, fc.integer({ min: 1, max: 2 ** 32 - 1 }), agrees), { seed: 1, numRuns: 300 });
});

test("a null byte is refused, since the bus would hang up on it", () => {
  const call = { destination: "a.b", path: "/", interface: "a.b", member: "C", body: [["x\0y"]] };
  expect(() => encodeCall(call, 1)).toThrow("null byte");
});
