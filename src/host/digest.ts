/** FNV's 64-bit prime is 2^40 plus this. */
const PRIME_LOW = 0x1b3;

/**
 * A short file name for any text (64-bit FNV-1a). It is no defence against chosen collisions. node:crypto would add
 * 3 ms to a login on Node, and 1.5 ms in the standalone program. The record of notifications stores these digests,
 * so another hash needs a migration.
 */
export function digest(text: string): string {
  // Two halves, since a BigInt for each byte is slow.
  let high = 0xcbf29ce4;
  let low = 0x84222325;
  const bytes = Buffer.from(text);
  for (let at = 0; at < bytes.length; at++) {
    const mixed = (low ^ (bytes[at] as number)) >>> 0;
    const product = mixed * PRIME_LOW;
    high = (high * PRIME_LOW + (mixed << 8) + Math.floor(product / 2 ** 32)) >>> 0;
    low = product >>> 0;
  }
  return [high, low].map((half) => half.toString(16).padStart(8, "0")).join("");
}
