import { orNull } from "./errors.ts";
import { readBytes, realFiles } from "./files.ts";
import type { Environment } from "./private-directory.ts";

/** Milliseconds east of UTC at a time; null where the zone does not say. */
export type OffsetReader = (time: number) => number | null;

const HEADER_BYTES = 44;
const TYPE_BYTES = 6;

/** Reads the 64-bit part of a TZif file (RFC 8536). */
export function parseZone(bytes: Buffer): OffsetReader | null {
  if (!/^TZif[2-4]/.test(bytes.toString("latin1", 0, 5))) return null;
  const countsAt = (header: number) =>
    [0, 1, 2, 3, 4, 5].map((index) => bytes.readUInt32BE(header + 20 + 4 * index));
  const [utc = 0, standard = 0, leaps = 0, oldTimes = 0, oldTypes = 0, letters = 0] = countsAt(0);
  const header = HEADER_BYTES + oldTimes * 5 + oldTypes * TYPE_BYTES + letters + leaps * 8 + standard + utc;
  const [, , , transitions = 0] = countsAt(header);
  const start = header + HEADER_BYTES;
  const timeOf = (index: number) =>
    (bytes.readInt32BE(start + index * 8) * 2 ** 32 + bytes.readUInt32BE(start + index * 8 + 4)) * 1000;
  // After the last transition, a footer with a comma gives a daylight-saving rule.
  const hasRule = /,[^\n]*\n$/.test(bytes.toString("latin1", bytes.lastIndexOf(10, -2)));
  return (time) => {
    let passed = transitions;
    while (passed > 0 && timeOf(passed - 1) > time) passed--;
    if (passed === transitions && hasRule) return null;
    const type = passed === 0 ? 0 : bytes.readUInt8(start + transitions * 8 + passed - 1);
    return bytes.readInt32BE(start + transitions * 9 + type * TYPE_BYTES) * 1000;
  };
}

function readZone({ TZ }: Environment): OffsetReader | null {
  if (TZ === undefined && !realFiles.exists("/etc/localtime"))
    return process.platform === "linux" ? () => 0 : null;
  const name = TZ?.replace(/^:/, "") ?? "/etc/localtime";
  if (name !== "/etc/localtime" && !/^\w[\w+/-]*$/.test(name)) return null;
  return parseZone(readBytes(name.startsWith("/") ? name : `/usr/share/zoneinfo/${name}`, 65_536));
}

/**
 * The system's time zone, read when it is first needed, in under 1 ms. Intl takes 13 ms to load it on Node and 7 ms
 * in the standalone program, where even Date takes 4 ms.
 */
export function systemZone(env: Environment): OffsetReader {
  let zone: OffsetReader | null | undefined;
  return (time) => {
    if (zone === undefined) zone = orNull(() => readZone(env));
    return orNull(() => zone?.(time) ?? null);
  };
}
