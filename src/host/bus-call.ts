// Writes a D-Bus method call. Ours take only strings, so this spares a login the cost of a general marshaller.

export type Argument = string | readonly string[];

export interface MethodCall {
  destination: string;
  path: string;
  interface: string;
  member: string;
  body?: readonly Argument[];
}

/** Little-endian, a method call, no flags, version 1 of the protocol. */
const PREAMBLE = "l\x01\x00\x01";
const FIELD_CODES = { path: 1, interface: 2, member: 3, destination: 6, signature: 8 };

// The parts are strings with one character for each byte, which join more cheaply than buffers.

function uint32(value: number): string {
  return String.fromCharCode(value & 0xff, (value >> 8) & 0xff, (value >> 16) & 0xff, value >>> 24);
}

/** Padding goes before a value, and never after the last. */
function aligned(parts: string[], boundary: number): string {
  return parts.reduce((all, part) => all + "\0".repeat(-all.length & (boundary - 1)) + part, "");
}

function string(text: string): string {
  if (text.includes("\0")) throw new Error("a string contains a null byte");
  const bytes = Buffer.byteLength(text) === text.length ? text : Buffer.from(text).toString("latin1");
  return `${uint32(bytes.length)}${bytes}\0`;
}

function signature(types: string): string {
  return `${String.fromCharCode(types.length)}${types}\0`;
}

function array(elements: string[], boundary: number): string {
  const content = aligned(elements, boundary);
  return uint32(content.length) + content;
}

function headerField(name: keyof typeof FIELD_CODES, type: string, value: string): string {
  return String.fromCharCode(FIELD_CODES[name]) + signature(type) + value;
}

export function encodeCall(call: MethodCall, serial: number): Buffer {
  const { body = [] } = call;
  const types = body.map((value) => (typeof value === "string" ? "s" : "as")).join("");
  const values = body.map((value) =>
    typeof value === "string" ? string(value) : array(value.map(string), 4),
  );
  const content = aligned(values, 4);
  const fields = [
    headerField("path", "o", string(call.path)),
    headerField("interface", "s", string(call.interface)),
    headerField("member", "s", string(call.member)),
    headerField("destination", "s", string(call.destination)),
    ...(types ? [headerField("signature", "g", signature(types))] : []),
  ];
  const header = PREAMBLE + uint32(content.length) + uint32(serial) + array(fields, 8);
  return Buffer.from(aligned([header, content], 8), "latin1");
}
