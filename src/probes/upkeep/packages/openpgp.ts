// Reads who signed and when keys expire (RFC 4880, version 4). It verifies nothing; that is apt's job.
// Debian 13 has neither gpg nor gpgv to ask.

import { createHash } from "node:crypto";

interface Packet {
  tag: number;
  body: Buffer;
}

const [SIGNATURE, PUBLIC_KEY, PUBLIC_SUBKEY] = [2, 6, 14];
const [CREATED, KEY_LIFETIME, ISSUER, ISSUER_FINGERPRINT] = [2, 9, 16, 33];
/** The types of signature in which no lifetime means for ever: certifications, and a subkey's binding. */
const BINDINGS = [0x10, 0x11, 0x12, 0x13, 0x18];

function unarmored(bytes: Buffer): Buffer {
  if ((bytes[0] ?? 0) & 0x80) return bytes;
  const blocks = bytes.toString("latin1").split(/^\s?-----BEGIN PGP (?:SIGNATURE|PUBLIC KEY BLOCK)-----/m);
  const base64 = (block: string) => block.split("-----END")[0]?.match(/(?<=^ ?)[\w+/]+=*(?=\r?$)/gm) ?? [];
  return Buffer.concat(blocks.slice(1).map((block) => Buffer.from(base64(block).join(""), "base64")));
}

/** Where the data starts, and its length. */
function lengthAt(bytes: Buffer, at: number): [number, number] {
  const first = bytes.readUInt8(at);
  if (first < 192) return [at + 1, first];
  if (first === 255) return [at + 5, bytes.readUInt32BE(at + 1)];
  return [at + 2, (first - 192) * 256 + bytes.readUInt8(at + 1) + 192];
}

function* packetsIn(bytes: Buffer): Generator<Packet> {
  for (let at = 0; at < bytes.length; ) {
    const head = bytes.readUInt8(at++);
    if (!(head & 0x80)) throw new Error("it is not OpenPGP data");
    const [isNew, width] = [head & 0x40, 1 << (head & 3)];
    const [start, length] = isNew ? lengthAt(bytes, at) : [at + width, bytes.readUIntBE(at, width)];
    at = start + length;
    yield { tag: isNew ? head & 0x3f : (head >> 2) & 0xf, body: bytes.subarray(start, at) };
  }
}

const idOf = (fingerprint: Buffer) => fingerprint.subarray(-8).toString("hex").toUpperCase();

function signatureIn({ tag, body }: Packet) {
  if (tag !== SIGNATURE || body[0] !== 4) return null;
  const fields = new Map<number, Buffer>();
  let at = 4;
  for (const _ of ["hashed", "unhashed"]) {
    const end = at + 2 + body.readUInt16BE(at);
    for (at += 2; at < end; ) {
      const [start, length] = lengthAt(body, at);
      at = start + length;
      fields.set(body.readUInt8(start) & 0x7f, body.subarray(start + 1, at));
    }
  }
  const issuer = fields.get(ISSUER_FINGERPRINT) ?? fields.get(ISSUER);
  const seconds = (field: number) => fields.get(field)?.readUInt32BE() ?? 0;
  return {
    type: body.readUInt8(1),
    issuer: issuer && idOf(issuer),
    made: seconds(CREATED),
    lifetime: seconds(KEY_LIFETIME),
  };
}

/** The ids of the keys that signed. Throws for damaged data. */
export function signersOf(signed: Buffer): string[] {
  return [...packetsIn(unarmored(signed))].flatMap((packet) => signatureIn(packet)?.issuer ?? []);
}

interface Key {
  id: string;
  created: number;
  /** When its newest self-signature was made. */
  stated: number;
  end: number;
  primary?: Key;
}

/** Each key and subkey, with its end in milliseconds since the epoch, or Infinity. Throws for damaged data. */
export function keysIn(keyring: Buffer): { id: string; expiresAt: number }[] {
  const keys: Key[] = [];
  for (const packet of packetsIn(unarmored(keyring))) {
    const { tag, body } = packet;
    const key = keys.at(-1);
    const primary = key?.primary ?? key;
    if (tag === PUBLIC_KEY || tag === PUBLIC_SUBKEY) {
      const head = Buffer.from([0x99, body.length >> 8, body.length & 0xff]);
      const id = idOf(createHash("sha1").update(head).update(body).digest());
      keys.push({
        id,
        created: body.readUInt32BE(1),
        stated: 0,
        end: Infinity,
        ...(tag === PUBLIC_SUBKEY && { primary }),
      });
    }
    const signature = signatureIn(packet);
    if (!key || !signature || signature.issuer !== primary?.id) continue;
    if (!(signature.lifetime || BINDINGS.includes(signature.type)) || signature.made < key.stated) continue;
    key.stated = signature.made;
    key.end = signature.lifetime ? key.created + signature.lifetime : Infinity;
  }
  return keys.map(({ id, end, primary }) => ({ id, expiresAt: Math.min(end, primary?.end ?? end) * 1000 }));
}
