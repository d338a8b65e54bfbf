import {
  existsSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";

const MOST_ENTRIES = 5000;

export interface TreeEntry {
  path: string;
  kind: "file" | "directory" | "link" | "other";
  size: number;
  isExecutable: boolean;
}

/** `root` and everything below it, but for git's own files. Links are not followed. */
export function* walkTree(root: string): Generator<TreeEntry> {
  const pending = [root];
  for (let count = 0, path = pending.pop(); path !== undefined; path = pending.pop()) {
    if (++count > MOST_ENTRIES) throw new Error(`${root} has more than ${MOST_ENTRIES} files`);
    const stats = lstatSync(path);
    const kind = stats.isFile()
      ? "file"
      : stats.isDirectory()
        ? "directory"
        : stats.isSymbolicLink()
          ? "link"
          : "other";
    yield { path, kind, size: stats.size, isExecutable: (stats.mode & 0o100) !== 0 };
    const names = kind === "directory" ? readdirSync(path).filter((name) => name !== ".git") : [];
    pending.push(...names.sort().map((name) => `${path}/${name}`));
  }
}

export type FileSet = Map<string, { content: Uint8Array | string; mode: number }>;

/** Writes `files` beside `directory` and then swaps them in, so that a failure leaves the old ones. */
export function replaceDirectory(directory: string, files: FileSet): void {
  const [draft, old] = [`${directory}.${process.pid}.new`, `${directory}.${process.pid}.old`];
  try {
    for (const [name, { content, mode }] of files) {
      mkdirSync(dirname(`${draft}/${name}`), { recursive: true, mode: 0o755 });
      writeFileSync(`${draft}/${name}`, content, { mode, flag: "wx" });
    }
    if (existsSync(directory)) renameSync(directory, old);
    renameSync(draft, directory);
    rmSync(old, { recursive: true, force: true });
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}

export async function withScratchDirectory<Result>(
  parent: string,
  use: (directory: string) => Promise<Result>,
): Promise<Result> {
  const directory = mkdtempSync(`${parent}/sysstatus-`);
  try {
    return await use(directory);
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
}
