import { Absent } from "../../host/errors.ts";
import { type Host, runFailure } from "../../host/host.ts";
import { isoTime } from "../../render/time.ts";
import { type FoundManager, listsChangedAt, type ManagerName } from "./managers.ts";

export interface Updates {
  manager: ManagerName;
  pending: number;
  /** Null where the package manager does not tell them apart. */
  security: number | null;
  /** When the host last got new package lists. */
  lists_changed_at: string | null;
}

type Counts = Pick<Updates, "pending" | "security">;

const LARGE_OUTPUT = { maxBytes: 16 * 1024 * 1024 };
const DNF_HAS_UPDATES = 100;

/** A simulated upgrade leaves out what is held, and phased updates whose turn has not come. */
async function askApt(host: Host, program: string): Promise<Counts> {
  const output = await host.output(program, ["-s", "-o", "Debug::NoLocking=1", "dist-upgrade"], LARGE_OUTPUT);
  // Only an upgrade has the old version in brackets; new dependencies are no updates.
  const lines = [...output.matchAll(/^Inst (\S+) \[[^\]]*\] \(\S+ ([^)]*)\)/gm)];
  const upgrades = new Map(lines.map(([, name, origins = ""]) => [name, origins]));
  const security = [...upgrades.values()].filter((origins) => /-security\b/i.test(origins));
  return { pending: upgrades.size, security: security.length };
}

async function countDnf(host: Host, program: string, filter: string[]): Promise<number> {
  const result = await host.run(program, ["--quiet", "--cacheonly", "check-update", ...filter], LARGE_OUTPUT);
  if (result.exitCode === 0) return 0;
  if (result.exitCode !== DNF_HAS_UPDATES) throw runFailure(program, result);
  // A long name may push the version onto the next line. Obsoleted packages are indented.
  return new Set(result.stdout.match(/^\S+\.\w+(?=\s+\d\S*\s+\S+ *$)/gm)).size;
}

async function askDnf(host: Host, program: string): Promise<Counts> {
  // One after the other, since dnf locks its cache.
  const pending = await countDnf(host, program, []);
  return { pending, security: pending && (await countDnf(host, program, ["--security"]).catch(() => null)) };
}

async function askPacman(host: Host, program: string): Promise<Counts> {
  const result = await host.run(program, ["-Qu"], LARGE_OUTPUT);
  // It exits 1 when there is nothing to list.
  if (result.exitCode !== 0 && (result.exitCode !== 1 || /^error:/m.test(result.stderr)))
    throw runFailure(program, result);
  const pending = result.stdout.match(/^\S+ \S+ -> \S+$/gm)?.length ?? 0;
  return { pending, security: null };
}

async function askApk(host: Host, program: string): Promise<Counts> {
  const output = await host.output(program, ["--no-network", "version", "-l", "<"], LARGE_OUTPUT);
  const pending = output.match(/^\S+ +< \S+/gm)?.length ?? 0;
  return { pending, security: null };
}

const ASK: Record<ManagerName, typeof askApt> = { apt: askApt, dnf: askDnf, pacman: askPacman, apk: askApk };

export async function pendingUpdates(host: Host, manager: FoundManager): Promise<Updates> {
  const counts = await ASK[manager.name](host, manager.program);
  // Without lists, "nothing is pending" would be a guess.
  if (counts.pending === 0 && manager.lists(host.files).length === 0)
    throw new Absent(`there are no package lists; run ${manager.advice}`);
  const changedAt = listsChangedAt(host, manager);
  return { manager: manager.name, ...counts, lists_changed_at: changedAt ? isoTime(changedAt) : null };
}
