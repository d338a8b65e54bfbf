import { existsSync, statSync } from "node:fs";
import { orNull } from "./errors.ts";
import type { SystemFiles } from "./files.ts";
import type { MountTable } from "./mounts.ts";

const STANDARD_PATH = ["/usr/local/bin", "/usr/bin", "/bin"];
/** Debian leaves these out of an ordinary user's PATH. */
const ADMIN_PATH = ["/usr/local/sbin", "/usr/sbin", "/sbin"];

/** Where programs are looked for: PATH without the entries that are relative or could hang. */
export class SearchPath {
  private readonly directories: string[];

  constructor(
    given: string | undefined,
    files: SystemFiles,
    mounts: MountTable,
    private readonly isTrusted: (path: string) => boolean,
  ) {
    const located = (directories: string[]) => directories.map((directory) => files.locate(directory));
    const all = new Set([...(given?.split(":") ?? located(STANDARD_PATH)), ...located(ADMIN_PATH)]);
    this.directories = [...all].filter((each) => each.startsWith("/") && !mounts.blockingMountOn(each));
  }

  find(name: string): string | null {
    const isUsable = (file: string) =>
      existsSync(file) && (orNull(() => statSync(file).mode) ?? 0) & 0o111 && this.isTrusted(file);
    return this.directories.map((directory) => `${directory}/${name}`).find(isUsable) ?? null;
  }

  /** The PATH of a child, which cannot judge each program as `find` does. */
  forChildren(): string {
    return this.directories.filter(this.isTrusted).join(":");
  }
}
