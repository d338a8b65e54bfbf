import { marshallMessage } from "dbus-next/lib/marshall-compat.js";

export type Argument = string | readonly string[];

export interface MethodCall {
  destination: string;
  path: string;
  interface: string;
  member: string;
  body?: readonly Argument[];
}

const METHOD_CALL_TYPE = 1;

export function encodeCall(call: MethodCall, serial: number): Buffer {
  const { body = [] } = call;
  const signature = body.map((value) => (typeof value === "string" ? "s" : "as")).join("");
  const [bytes] = marshallMessage({ ...call, type: METHOD_CALL_TYPE, serial, signature });
  return bytes;
}
