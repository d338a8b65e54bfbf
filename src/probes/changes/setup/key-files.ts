// Where sshd looks for each account's keys.

import { posix } from "node:path";
import { type Account, accountRows } from "../../../host/accounts.ts";
import { expandGlob } from "../../../host/glob.ts";
import { readWithoutTrust } from "../../../host/held-directory.ts";
import type { Host } from "../../../host/host.ts";
import { wildcardMatcher } from "../../../util/wildcard.ts";
import { activeLines } from "./marks.ts";

const CONFIGS = ["/etc/ssh/sshd_config", "/usr/etc/ssh/sshd_config"];
const DEFAULT_FILES = [".ssh/authorized_keys", ".ssh/authorized_keys2"];
const MAX_CONFIG_BYTES = 1024 * 1024;
const DEEPEST_INCLUDE = 4;

/** An AuthorizedKeysFile line, with the words of the Match line that it is under. */
interface Setting {
  match: string[];
  files: string[];
}

async function included(host: Host, pattern: string): Promise<string[]> {
  const paths = await expandGlob(host, host.files.locate(posix.resolve("/etc/ssh", pattern)), (_, error) => {
    throw error;
  });
  return paths.map((path) => path.slice(host.files.root.length)).sort();
}

async function settingsIn(host: Host, path: string, outer: string[], depth: number): Promise<Setting[]> {
  const settings: Setting[] = [];
  let match = outer;
  for (const line of activeLines(readWithoutTrust(host, path, MAX_CONFIG_BYTES)?.toString() ?? "")) {
    const [, keyword = "", rest = ""] = /^(\w+)[\s=]+(.*?)(?:\s#.*)?$/.exec(line) ?? [];
    const words = (rest.match(/"[^"]*"|\S+/g) ?? []).map((word) => word.replaceAll('"', ""));
    if (/^match$/i.test(keyword)) match = [...outer, ...words.flatMap((word) => word.split("="))];
    if (/^authorizedkeysfile$/i.test(keyword)) settings.push({ match, files: words });
    if (!/^include$/i.test(keyword) || depth >= DEEPEST_INCLUDE) continue;
    for (const pattern of words)
      for (const file of await included(host, pattern))
        settings.push(...(await settingsIn(host, file, match, depth + 1)));
  }
  return settings;
}

function groupsOf(host: Host, user: string): string[] {
  const rows = (path: string) => host.once(`rows of ${path}`, () => accountRows(host.files, path));
  const own = rows("/etc/passwd").find(([name]) => name === user)?.[3];
  return rows("/etc/group").flatMap(([name = "", , gid, members = ""]) =>
    gid === own || members.split(",").includes(user) ? name : [],
  );
}

async function isInList(host: Host, list: string, names: string[]): Promise<boolean> {
  const has = async (patterns: string[]) =>
    names.some(await host.once(`patterns ${patterns}`, () => wildcardMatcher(patterns)));
  const patterns = list.split(",");
  const negated = patterns.filter((pattern) => pattern.startsWith("!")).map((pattern) => pattern.slice(1));
  return (await has(patterns)) && !(await has(negated));
}

/** "sometimes" is for a block that depends on the connection, such as on its address. */
async function applies(host: Host, match: string[], user: string): Promise<"always" | "sometimes" | "never"> {
  const words = match.filter((word) => word.toLowerCase() !== "all");
  let answer: "always" | "sometimes" = "always";
  for (let at = 0; at < words.length; at += 2) {
    const criterion = words[at]?.toLowerCase();
    const names = criterion === "user" ? [user] : criterion === "group" ? groupsOf(host, user) : null;
    if (!names) answer = "sometimes";
    else if (!(await isInList(host, words[at + 1] ?? "", names))) return "never";
  }
  return answer;
}

async function filesOf(host: Host, settings: Setting[], { name, uid, home }: Account): Promise<string[]> {
  const files: string[] = [];
  // The first Match block that applies wins, and then the first line outside any.
  const general = settings.find(({ match }) => match.length === 0) ?? { match: [], files: DEFAULT_FILES };
  for (const setting of [...settings.filter(({ match }) => match.length > 0), general]) {
    const when = await applies(host, setting.match, name);
    if (when !== "never") files.push(...setting.files.filter((file) => file.toLowerCase() !== "none"));
    if (when === "always") break;
  }
  const tokens: Record<string, string> = { "%%": "%", "%h": home, "%u": name, "%U": String(uid) };
  const expand = (file: string) =>
    file.replace(/^~\//, "%h/").replace(/%./g, (token) => tokens[token] ?? token);
  return [...new Set(files.map((file) => posix.resolve("/", home, expand(file))))];
}

/** Every account that can log in, from the lowest uid up. Throws if sshd's config cannot be read. */
export function keyFiles(host: Host): Promise<(Account & { files: string[] })[]> {
  return host.once(keyFiles, async () => {
    const config = CONFIGS.find((path) => host.mayHang(path) || host.files.exists(path));
    const settings = config ? await settingsIn(host, config, [], 0) : [];
    const accounts = host.accounts
      .filter(({ uid, shell }) => uid === 0 || !/\/(?:nologin|false|true|sync|halt|shutdown)$/.test(shell))
      .map((account) => ({ ...account, home: account.home.slice(host.files.root.length) }))
      .sort((a, b) => a.uid - b.uid);
    return Promise.all(
      accounts.map(async (each) => ({ ...each, files: await filesOf(host, settings, each) })),
    );
  });
}
