import { digest } from "./digest.ts";
import { orNull } from "./errors.ts";
import { realFiles } from "./files.ts";
import { readProcess } from "./process-table.ts";

const PREFIX = "stuck-";

/** The process's id and start time, which together never repeat; null once it has ended. */
export function livingIdentity(pid: number): string | null {
  const status = readProcess(realFiles, pid);
  return status && status.state !== "Z" ? `${pid} ${status.startTicks}` : null;
}

export function isAlive(identity: string): boolean {
  return livingIdentity(Number.parseInt(identity, 10)) === identity;
}

/**
 * A child that is stuck in the kernel survives even SIGKILL. Remembering it keeps every later login from
 * adding another, and from waiting for the same thing again.
 */
export class StuckChildren {
  private readonly notes: string[];

  constructor(private readonly directory: string | null) {
    const names =
      directory === null ? [] : realFiles.list(directory).filter((name) => name.startsWith(PREFIX));
    this.notes = names.filter((name) => this.isStillStuck(`${directory}/${name}`));
  }

  has(command: readonly string[]): boolean {
    return this.notes.length > 0 && this.notes.includes(PREFIX + digest(command.join("\0")));
  }

  /** Notes a child that was just killed. The note is dropped when the child turns out to have ended. */
  add(command: readonly string[], pid: number): void {
    const identity = this.directory !== null && livingIdentity(pid);
    if (identity)
      orNull(() =>
        realFiles.write(`${this.directory}/${PREFIX}${digest(command.join("\0"))}`, identity, 0o600),
      );
  }

  private isStillStuck(note: string): boolean {
    if (isAlive(realFiles.readValue(note) ?? "")) return true;
    orNull(() => realFiles.remove(note));
    return false;
  }
}
