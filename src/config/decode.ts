import { isUtf8 } from "node:buffer";

function decodeUtf16(bytes: Buffer, isBigEndian: boolean): string {
  const even = Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % 2)));
  return (isBigEndian ? even.swap16() : even).toString("utf16le");
}

function decodeUtf32(bytes: Buffer, isBigEndian: boolean): string {
  return Array.from({ length: Math.floor(bytes.length / 4) }, (_, index) => {
    const point = isBigEndian ? bytes.readUInt32BE(index * 4) : bytes.readUInt32LE(index * 4);
    return String.fromCodePoint(point <= 0x10ffff ? point : 0xfffd);
  }).join("");
}

/** What Windows-1252 puts where Latin-1 has control codes, from 0x80 on. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

function decodeLatin1(bytes: Buffer): string {
  return bytes
    .toString("latin1")
    .replace(/[\x80-\x9f]/g, (code) => WINDOWS_1252.charAt(code.charCodeAt(0) - 0x80));
}

/** "ß“" and the like, which as UTF-8 would be a letter of N'Ko. */
const LIKELIER_LATIN1 = /^\xdf.$/;

/** A file that two editors have saved has both encodings, so each run of bytes beyond ASCII is judged alone. */
function decodeMixed(bytes: Buffer): string {
  return bytes.toString("latin1").replace(/[\x80-\xff]+/g, (match) => {
    const run = Buffer.from(match, "latin1");
    return isUtf8(run) && !LIKELIER_LATIN1.test(match) ? run.toString() : decodeLatin1(run);
  });
}

function decodeBytes(bytes: Buffer): string {
  if (isUtf8(bytes) && !bytes.includes(0)) return bytes.toString();
  const start = bytes.toString("hex", 0, 4);
  // Without a byte-order mark, the zero bytes of the first ASCII character give the encoding away.
  if (/^(?:0000feff|000000..)/.test(start)) return decodeUtf32(bytes, true);
  if (/^(?:fffe0000|..000000)/.test(start)) return decodeUtf32(bytes, false);
  if (/^(?:feff|00..)/.test(start)) return decodeUtf16(bytes, true);
  if (/^(?:fffe|..00)/.test(start)) return decodeUtf16(bytes, false);
  return isUtf8(bytes) ? bytes.toString() : decodeMixed(bytes);
}

/** Text with plain line ends, from a file as any editor may have saved it. */
export function decodeText(bytes: Buffer): string {
  return decodeBytes(bytes)
    .replace(/^\ufeff+/, "")
    .replace(/\r+\n|\r/g, "\n")
    .replace(/\x1a\n?$/, "");
}

/** Where `text`, decoded from `bytes`, looks like another code page read as Latin-1, which seldom has three accents in a row. */
export function garbledAt(bytes: Buffer, text: string): { offset: number; length: number } | null {
  if (isUtf8(bytes) || bytes.includes(0)) return null;
  const match = /(?<=")[^"\n]*?([\xa1-\xff]{3,})/.exec(text);
  return match?.[1]
    ? { offset: match.index + match[0].length - match[1].length, length: match[1].length }
    : null;
}
