import { describeError, errorCode } from "../../../host/errors.ts";
import { expandGlob, isGlob } from "../../../host/glob.ts";
import type { Host } from "../../../host/host.ts";
import { readNamedFile } from "../../../host/named-file.ts";

/** Where a site takes TLS from the first byte. */
export interface Listen {
  /** As the config writes it, which may be a name, a wildcard or nothing. */
  address: string;
  port: number;
}

/** A part of a server's config that has certificates of its own. */
export interface Site {
  /** The config file that names them. */
  source: string;
  certificates: string[];
  names: string[];
  /** None where a caller needs the PROXY protocol or a certificate. */
  listens: Listen[];
}

const MAX_FILE_BYTES = 4 * 1024 * 1024;
const MAX_TOTAL_BYTES = 16 * 1024 * 1024;
const MOST_FILES = 10_000;
const DEEPEST_INCLUDE = 16;

/** `443`, `10.0.0.1:443`, `[::]:443` or `:::443`. */
export function parseListen(text: string, usualPort = 0): Listen {
  const [, address = text, port = usualPort] = /^(?:(.*):)?(\d+)$/.exec(text) ?? [""];
  return { address: /^\d+$/.test(text) ? "" : address.replace(/^\[|\]$/g, ""), port: Number(port) };
}

export function unquoted(word: string): string {
  return word.replace(/^(["'])(.*)\1$/s, "$2");
}

/** The words of a line, up to a comment. */
export function wordsOf(line: string): string[] {
  const words = line.match(/"[^"]*"|'[^']*'|#.*|\S+/g) ?? [];
  return words.filter((word) => !word.startsWith("#")).map(unquoted);
}

/** Reads one server's config within bounds. What it cannot read goes to `problems`, and costs no other file. */
export class ConfigFiles {
  readonly problems = new Set<string>();
  private readonly open: string[] = [];
  private filesLeft = MOST_FILES;
  private bytesLeft = MAX_TOTAL_BYTES;

  constructor(readonly host: Host) {}

  exists(path: string): boolean {
    return this.host.mayHang(path) || this.host.files.exists(path);
  }

  isDirectory(path: string): boolean {
    return !this.host.mayHang(path) && Boolean(this.host.files.stat(path)?.isDirectory());
  }

  /** Empty if there is no such file. */
  text(path: string): string {
    if (this.filesLeft-- <= 0 || this.bytesLeft <= 0) {
      this.problems.add("its config is too large");
      return "";
    }
    try {
      const { bytes } = readNamedFile(this.host, path, MAX_FILE_BYTES);
      this.bytesLeft -= bytes.length;
      return bytes.toString();
    } catch (error) {
      if (errorCode(error) !== "ENOENT") this.problems.add(`${path}: ${describeError(error)}`);
      return "";
    }
  }

  async matches(pattern: string): Promise<string[]> {
    if (!isGlob(pattern)) return [pattern];
    if (this.filesLeft-- <= 0) return [];
    const { files } = this.host;
    const note = (_: string, error: unknown) => void this.problems.add(`${pattern}: ${describeError(error)}`);
    const found = await expandGlob(this.host, files.locate(pattern), note).catch((error) => note("", error));
    return (found ?? []).map((path) => path.slice(files.root.length));
  }

  /** Hands `parse` each file that matches. It may include further ones. */
  async include(pattern: string, parse: (text: string, path: string) => Promise<void>): Promise<void> {
    for (const path of await this.matches(pattern)) {
      if (this.open.includes(path) || this.open.length >= DEEPEST_INCLUDE) {
        this.problems.add(`${path}: the includes do not end`);
        continue;
      }
      this.open.push(path);
      await parse(this.text(path), path);
      this.open.pop();
    }
  }

  cannotParse(path: string): void {
    this.problems.add(`${path} cannot be parsed`);
  }
}
