import { Absent } from "../../../host/errors.ts";
import { type Host, runFailure } from "../../../host/host.ts";
import { isoTime } from "../../../render/time.ts";
import { readOsRelease } from "../../machine/os-release.ts";
import { APT_LISTS, askApt } from "./apt.ts";
import { askDnf } from "./dnf.ts";
import { type FoundManager, listsChangedAt, type ManagerName } from "./managers.ts";
import { type Answer, LARGE_OUTPUT, type Upgrade } from "./upgrade.ts";
import { askZypper } from "./zypper.ts";

export interface Updates {
  manager: ManagerName;
  pending: number;
  /** Null where the package manager does not tell them apart, or has no source that does. */
  security: number | null;
  /** The packages that are half installed or half removed. Only apt tells. */
  unfinished: number | null;
  /** When the host last got new package lists. */
  lists_changed_at: string | null;
  /** Only there if the sources are a snapshot, to which no later fix is added. */
  frozen?: true;
}

/** For a manager that marks no security updates. `row` captures the name and both versions. */
function withoutSecurityData(output: string, row: RegExp): Answer {
  const upgrades = [...output.matchAll(row)].map(([, name = "", installed = "", available = ""]) => ({
    name,
    installed,
    available,
    security: null,
  }));
  return { upgrades, hasSecurityData: false };
}

async function askPacman(host: Host, program: string): Promise<Answer> {
  const result = await host.run(program, ["-Qu"], LARGE_OUTPUT);
  // It exits 1 when there is nothing to list.
  if (result.exitCode !== 0 && (result.exitCode !== 1 || /^error:/m.test(result.stderr)))
    throw runFailure(program, result);
  return withoutSecurityData(result.stdout, /^(\S+) (\S+) -> (\S+)$/gm);
}

async function askApk(host: Host, program: string): Promise<Answer> {
  const output = await host.output(program, ["--no-network", "version", "-l", "<"], LARGE_OUTPUT);
  return withoutSecurityData(output, /^(\S+)-(\d[^\s-]*(?:-r\d+)?) +< (\S+)/gm);
}

const ASK = { apt: askApt, dnf: askDnf, zypper: askZypper, pacman: askPacman, apk: askApk };

function ask(host: Host, manager: FoundManager): Promise<Answer> {
  return host.once(`upgrades ${manager.name}`, async () => {
    const answer = await ASK[manager.name](host, manager.program);
    // Without lists, "nothing is pending" would be a guess.
    if (answer.upgrades.length === 0 && manager.lists(host.files).length === 0)
      throw new Absent(`there are no package lists; run ${manager.advice}`);
    return answer;
  });
}

/** Each package that has an update, with its versions. */
export async function pendingPackages(host: Host, manager: FoundManager): Promise<Upgrade[]> {
  return (await ask(host, manager)).upgrades;
}

/** 0 only if every update is known to be an ordinary one. */
function countSecurity({ upgrades, hasSecurityData }: Answer): number | null {
  const count = upgrades.filter(({ security }) => security).length;
  return count > 0 || (hasSecurityData && upgrades.every(({ security }) => security === false))
    ? count
    : null;
}

function isFrozen(host: Host, manager: ManagerName): boolean {
  const { files } = host;
  if (manager === "apt") {
    const lists = files.list(APT_LISTS).filter((name) => /^security\.|-security_/.test(name));
    return lists.length > 0 && lists.every((name) => /_\d{8}T\d{6}Z_/.test(name));
  }
  // From 2023 on, each release of Amazon Linux has a repository of its own.
  const release = readOsRelease(host);
  const isVersioned = release.get("ID") === "amzn" && Number(release.get("VERSION_ID")) >= 2022;
  return isVersioned && files.readValue("/etc/dnf/vars/releasever") !== "latest";
}

export async function pendingUpdates(host: Host, manager: FoundManager): Promise<Updates> {
  const answer = await ask(host, manager);
  const changedAt = listsChangedAt(host, manager);
  const frozen = isFrozen(host, manager.name);
  return {
    manager: manager.name,
    pending: answer.upgrades.length,
    security: countSecurity(frozen ? { ...answer, hasSecurityData: false } : answer),
    unfinished: answer.unfinished ?? null,
    lists_changed_at: changedAt ? isoTime(changedAt) : null,
    ...(frozen && { frozen }),
  };
}
