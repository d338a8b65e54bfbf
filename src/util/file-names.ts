// A file's name is any bytes. In one that is not UTF-8, each byte beyond ASCII is kept as a lone surrogate, as Python does.

const ESCAPE_BASE = 0xdc00;
const ESCAPED_BYTE = /^[\udc80-\udcff]$/;

/** A name as text from which `bytesOfName` gives the same bytes back. */
export function exactName(bytes: Buffer): string {
  const text = bytes.toString();
  if (Buffer.from(text).equals(bytes)) return text;
  return String.fromCharCode(...[...bytes].map((byte) => (byte < 0x80 ? byte : ESCAPE_BASE + byte)));
}

export function bytesOfName(name: string): Buffer {
  return Buffer.concat(
    [...name].map((character) =>
      ESCAPED_BYTE.test(character)
        ? Buffer.of(character.charCodeAt(0) - ESCAPE_BASE)
        : Buffer.from(character),
    ),
  );
}

/** For people and for JSON, with U+FFFD for what is not UTF-8. */
export function readableName(name: string): string {
  return bytesOfName(name).toString();
}
