import type { SystemFiles } from "../../../host/files.ts";
import { type Host, runFailure } from "../../../host/host.ts";
import { type Answer, LARGE_OUTPUT } from "./upgrade.ts";

const REPOSITORIES = "/etc/zypp/repos.d";
/** Success, and the codes that only tell of patches or of a reboot. */
const GOOD_EXITS = [0, 100, 101, 102, 103];

export const ZYPPER_CACHE = "/var/cache/zypp/raw";
const metadataOf = (alias: string) => `${ZYPPER_CACHE}/${alias.replaceAll("/", "_")}/repodata`;

/** The aliases of the enabled repositories that have lists. zypper would fetch the others, even with --no-refresh. */
function cachedRepositories(files: SystemFiles): string[] {
  return files
    .list(REPOSITORIES)
    .filter((name) => name.endsWith(".repo"))
    .flatMap((name) => files.read(`${REPOSITORIES}/${name}`)?.split(/^(?=\[)/m) ?? [])
    .filter((entry) => !/^enabled *= *(?:0|no|false|off)/im.test(entry))
    .flatMap((entry) => /^\[(.+)\]/.exec(entry)?.[1] ?? [])
    .filter((alias) => files.exists(`${metadataOf(alias)}/repomd.xml`));
}

export function zypperLists(files: SystemFiles): string[] {
  return cachedRepositories(files).map((alias) => `${metadataOf(alias)}/repomd.xml`);
}

/** The attributes of each `<update>`. */
function updatesIn(xml: string): Record<string, string | undefined>[] {
  return [...xml.matchAll(/<update ([^>]*)>/g)].map(([, attributes = ""]) =>
    Object.fromEntries([...attributes.matchAll(/([\w-]+)="([^"]*)"/g)].map((match) => match.slice(1))),
  );
}

type Ask = (command: string, ...args: string[]) => Promise<string>;

/** A patch names its packages as conflicts with their older versions: `openssl.x86_64 < 3.1-2`. */
async function namedBySecurityPatches(ask: Ask): Promise<Set<string>> {
  const patches = updatesIn(await ask("list-patches")).flatMap(({ name, category, status }) =>
    name && category === "security" && status === "needed" ? name : [],
  );
  if (patches.length === 0) return new Set();
  const details = await ask("info", "--type", "patch", "--conflicts", ...patches);
  return new Set(details.match(/\S+(?= &lt; \d)/g));
}

export async function askZypper(host: Host, program: string): Promise<Answer> {
  const aliases = cachedRepositories(host.files);
  if (aliases.length === 0) return { upgrades: [], hasSecurityData: false };
  const ask: Ask = async (command, ...args) => {
    const repositories = aliases.flatMap((alias) => ["--repo", alias]);
    const result = await host.run(
      program,
      ["--non-interactive", "--no-refresh", "--xmlout", command, ...repositories, ...args],
      // Otherwise it takes the lock, and the admin's own zypper is refused meanwhile.
      { ...LARGE_OUTPUT, env: { ZYPP_READONLY_HACK: "1" } },
    );
    if (GOOD_EXITS.includes(result.exitCode ?? -1)) return result.stdout;
    const complaint = /<message type="error">([^<]+)/.exec(result.stdout)?.[1]?.replaceAll("&apos;", "'");
    throw runFailure(program, { ...result, stderr: complaint ?? result.stderr });
  };

  const pending = updatesIn(await ask("list-updates"));
  const hasSecurityData = aliases.some((alias) =>
    host.files.list(metadataOf(alias)).some((name) => name.includes("updateinfo")),
  );
  const urgent =
    hasSecurityData && pending.length > 0 ? await namedBySecurityPatches(ask).catch(() => null) : null;
  const upgrades = pending.map(({ name = "", arch, edition = "", "edition-old": installed = null }) => ({
    name,
    installed,
    available: edition,
    security: urgent && (urgent.has(name) || urgent.has(`${name}.${arch}`)),
  }));
  return { upgrades, hasSecurityData };
}
