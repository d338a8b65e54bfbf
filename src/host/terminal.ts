import { fstatSync, writeSync } from "node:fs";
import { errorCode, orNull } from "./errors.ts";

export const STDOUT = 1;
export const STDERR = 2;

/** Device 1:3. */
const DEV_NULL = 0x103;

/** Writes everything before returning. False if the reader has gone, which is no error. */
export function write(descriptor: typeof STDOUT | typeof STDERR, text: string): boolean {
  const bytes = Buffer.from(text);
  for (let done = 0; done < bytes.length; ) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      const code = errorCode(error);
      if (code === "EAGAIN") Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
      else if (code === "EPIPE" || code === "ECONNRESET" || descriptor === STDERR) return false;
      else throw error;
    }
  }
  return true;
}

/** The terminal behind a descriptor, or null. Node's streams are costly to set up, so files never get that far. */
export function terminalAt(descriptor: typeof STDOUT | typeof STDERR): NodeJS.WriteStream | null {
  const stats = orNull(() => fstatSync(descriptor));
  if (!stats?.isCharacterDevice() || (process.platform === "linux" && stats.rdev === DEV_NULL)) return null;
  const stream = descriptor === STDOUT ? process.stdout : process.stderr;
  return stream.isTTY ? stream : null;
}

let unread = "";

/** The next line of standard input; null if the input has ended. */
export async function readAnswer(): Promise<string | null> {
  const { stdin } = process;
  while (!unread.includes("\n") && !stdin.readableEnded) {
    const chunk = stdin.read();
    if (chunk !== null) unread += chunk;
    else await new Promise((resolve) => stdin.once("readable", resolve).once("end", resolve));
  }
  const [, line = "", rest = ""] = /^(.*)\n?([\s\S]*)$/.exec(unread.replaceAll("\r", "")) ?? [];
  const answer = unread === "" ? null : line;
  unread = rest;
  return answer;
}
