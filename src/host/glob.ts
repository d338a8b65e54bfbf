import { fileNameMatcher } from "../util/wildcard.ts";
import { yieldToEventLoop } from "./deadline.ts";
import { TimedOut } from "./errors.ts";
import type { Host } from "./host.ts";
import { listUserDirectory } from "./user-files.ts";

const MOST_MATCHES = 1000;
const MOST_DIRECTORIES = 5000;
const DEEPEST = 8;

export function isGlob(pattern: string): boolean {
  return /[*?]|\[.+\]|\{.*,.*\}/.test(pattern);
}

function expandBraces(pattern: string): string[] {
  const [, before, choices, after] = /^(.*?)\{([^{}]*,[^{}]*)\}(.*)$/s.exec(pattern) ?? [];
  const expanded = choices
    ?.split(",")
    .slice(0, 32)
    .flatMap((choice) => expandBraces(`${before}${choice}${after}`));
  return expanded ?? [pattern];
}

/**
 * The paths that may match an absolute pattern; a part after the last wildcard is not checked for. A directory
 * that cannot be listed goes to `onError`, and costs no other.
 */
export async function expandGlob(
  host: Host,
  pattern: string,
  onError: (directory: string, error: unknown) => void,
): Promise<string[]> {
  if ((pattern.match(/\{/g)?.length ?? 0) > 2) throw new Error("more than two sets of braces");
  const matches = new Set<string>();
  let directoriesLeft = MOST_DIRECTORIES;

  async function walk(path: string, [segment, ...rest]: string[], depth: number): Promise<void> {
    if (segment === undefined) return void matches.add(path);
    if (!isGlob(segment)) return walk(`${path}/${segment}`, rest, depth);
    if (directoriesLeft-- <= 0 || matches.size > MOST_MATCHES) throw new Error("too many files match");
    await yieldToEventLoop();
    if (host.deadline.expired) throw new TimedOut("not all read in time");
    const listed = await listUserDirectory(host, path || "/").catch((error) => onError(path, error));
    // Most hosts lack the default's directory of certificates, and need not load the matcher.
    const names = listed?.length ? listed.filter(await fileNameMatcher(segment)).sort() : [];
    if (segment !== "**") for (const name of names) await walk(`${path}/${name}`, rest, depth);
    else {
      await walk(path, rest.length > 0 ? rest : ["*"], depth);
      for (const name of depth < DEEPEST ? names : [])
        await walk(`${path}/${name}`, [segment, ...rest], depth + 1);
    }
  }

  for (const variant of expandBraces(pattern)) await walk("", variant.split("/").filter(Boolean), 0);
  return [...matches];
}
