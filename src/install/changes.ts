import { describeError } from "../host/errors.ts";
import type { SystemFiles } from "../host/files.ts";

/** Writes and removes files, and says what it did. */
export class Changes {
  count = 0;

  constructor(
    private readonly files: SystemFiles,
    readonly say: (line: string) => void,
  ) {}

  put(path: string, content: string, mode: number): void {
    const stats = this.files.stat(path);
    if (stats?.uid === 0 && (stats.mode & 0o7777) === mode && this.files.read(path) === content) {
      this.say(`Unchanged  ${path}`);
      return;
    }
    try {
      this.files.write(path, content, mode);
    } catch (error) {
      throw new Error(`cannot write ${path}: ${describeError(error)}`);
    }
    this.done(stats ? "Updated" : "Wrote", path);
  }

  remove(path: string): void {
    if (this.files.remove(path)) this.done("Removed", path);
  }

  done(verb: string, what: string): void {
    this.count++;
    this.say(`${verb.padEnd(10)} ${what}`);
  }
}
