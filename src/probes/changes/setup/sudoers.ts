import { posix } from "node:path";
import { readWithoutTrust } from "../../../host/held-directory.ts";
import type { Host } from "../../../host/host.ts";
import { activeLines, type Comparison, fileDifference, type Marks, markOf } from "./marks.ts";

const MAX_BYTES = 4 * 1024 * 1024;
const MOST_FILES = 2000;
const INCLUDE = /^[@#]include(dir)?\s+"?(.*?)"?$/;
/** `#1000` is a uid. */
const COMMENT = /^#(?!\d|include(?:dir)?\s)/;

function filesIn(host: Host, directory: string): string[] {
  if (host.mayHang(directory)) throw new Error("a directory of sudoers is on a network or FUSE mount");
  const paths = host.files
    .list(directory)
    .flatMap((name) => (/\.|~$/.test(name) ? [] : `${directory}/${name}`));
  return paths.filter((path) => host.mayHang(path) || host.files.stat(path)?.isFile());
}

/** A digest of the rules in each file that sudo reads. */
function readRules(host: Host): Marks {
  const marks: Marks = {};
  const paths = new Set(["/etc/sudoers"]);
  for (const path of paths) {
    if (paths.size > MOST_FILES) throw new Error(`sudoers has more than ${MOST_FILES} files`);
    const lines = activeLines(readWithoutTrust(host, path, MAX_BYTES)?.toString() ?? "", COMMENT);
    if (lines.length > 0) marks[path] = markOf(lines.join("\n"));
    for (const [, isDirectory, name = ""] of lines.flatMap((line) => [INCLUDE.exec(line) ?? []])) {
      if (!name) continue;
      const machine = host.files.readValue("/proc/sys/kernel/hostname")?.split(".")[0] ?? "";
      const target = posix.resolve(posix.dirname(path), name.replaceAll("%h", machine));
      for (const file of isDirectory ? filesIn(host, target) : [target]) paths.add(file);
    }
  }
  return marks;
}

export function compareSudoers(host: Host, old: Marks | null): Comparison {
  const marks = readRules(host);
  const before = old ?? marks;
  const found = Object.keys({ ...before, ...marks })
    .filter((path) => before[path] !== marks[path])
    .map((path) => {
      const verb = !before[path] ? "added" : marks[path] ? "changed" : "removed";
      return fileDifference(host.files, path, `sudo ${verb}`, `sudo rules were ${verb}`);
    });
  return { marks, found, gaps: [] };
}
