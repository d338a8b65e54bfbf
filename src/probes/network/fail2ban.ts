import { Absent, NeedsRoot } from "../../host/errors.ts";
import { type Host, runFailure } from "../../host/host.ts";
import { finiteOrNull } from "../../util/numbers.ts";

export interface Jail {
  name: string;
  running: boolean;
  banned: number | null;
  total_banned: number | null;
  failed: number | null;
  total_failed: number | null;
}

export const CLIENT = "fail2ban-client";

export class Stopped extends Absent {}

/** Each call starts Python. */
const JAILS_AT_ONCE = 4;

async function status(host: Host, ...jail: string[]): Promise<string> {
  // The list of banned addresses comes last, and can be long.
  const result = await host.run(CLIENT, ["status", ...jail]);
  if (result.exitCode === 0 || result.outcome === "overflowed") return result.stdout;
  const said = result.stderr + result.stdout;
  if (/permission denied|must be root/i.test(said)) throw new NeedsRoot();
  if (/failed to access socket|is (?:it|fail2ban) running/i.test(said))
    throw new Stopped("fail2ban is not running");
  throw runFailure(CLIENT, result);
}

async function askJail(host: Host, name: string, running: boolean): Promise<Jail> {
  const text = running ? await status(host, name) : "";
  const count = (label: string) => finiteOrNull(new RegExp(`${label}:\\s*(\\d+)`).exec(text)?.[1]);
  return {
    name,
    running,
    banned: count("Currently banned"),
    total_banned: count("Total banned"),
    failed: count("Currently failed"),
    total_failed: count("Total failed"),
  };
}

/** The named jails, or else all that run. */
export async function readJails(host: Host, wanted: string[] | null): Promise<Jail[]> {
  const overview = await status(host).catch((error: unknown) => {
    // While the server is stopped, so is every jail.
    if (wanted?.length && error instanceof Stopped) return "Jail list:";
    throw error;
  });
  const listed = /Jail list:[ \t]*(.*)/.exec(overview)?.[1];
  if (listed === undefined) throw new Error(`${CLIENT} printed no list of jails`);
  const running = listed.split(",").flatMap((name) => name.trim() || []);
  const names = wanted ?? running;
  const jails: Jail[] = [];
  for (let start = 0; start < names.length; start += JAILS_AT_ONCE) {
    const batch = names.slice(start, start + JAILS_AT_ONCE);
    jails.push(...(await Promise.all(batch.map((name) => askJail(host, name, running.includes(name))))));
  }
  return jails;
}

/** What a running jail reads, and whom it has banned. */
export async function readBans(
  host: Host,
  jail: string,
): Promise<{ source: string | null; addresses: string[] }> {
  const text = await status(host, jail);
  return {
    source: /(?:File list|Journal matches):[ \t]*(.+)/.exec(text)?.[1] ?? null,
    addresses: /Banned IP list:[ \t]*(.*)/.exec(text)?.[1]?.match(/\S+/g) ?? [],
  };
}

/** The jails that the config enables, and what is wrong with it. This does not ask the server. */
export async function readJailConfig(host: Host): Promise<{ enabled: string[]; errors: string[] }> {
  // A dump overlooks a missing log file, which keeps the server from starting.
  const [dump, test] = await Promise.all([host.run(CLIENT, ["-d"]), host.run(CLIENT, ["--test"])]);
  for (const result of [dump, test]) if (result.exitCode === null) throw runFailure(CLIENT, result);
  return {
    enabled: [...dump.stdout.matchAll(/^\['add', '([^']+)'/gm)].map(([, name = ""]) => name),
    errors: [...(test.stderr + test.stdout).matchAll(/\]: ERROR +(?! |ERROR)(.+)/g)].map(
      ([, error = ""]) => error,
    ),
  };
}
