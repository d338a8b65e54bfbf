// What the package managers write into their logs. Lines come from the last to the first.

import type { Change } from "../../model/change.ts";
import { fromWallClock } from "../../render/local-time.ts";

/** Gives what a line completes, newest first. */
export type LineReader = (line: string) => Change[];

export const INSTALLED_OR_UPGRADED = "installed or upgraded";

export function packageChange(time: number, subject: string, action: string, versions: string): Change {
  const [from, to] = versions.split(" -> ");
  const message = to ? `${subject} was ${action} from ${from} to ${to}` : `${subject} ${from} was ${action}`;
  return { kind: "package", time, subject, action, message };
}

/** `2026-07-15 04:10:00`, whose seconds may be missing. It is local time unless a zone follows. */
function timeOf(text: string): number {
  if (/(?:Z|[+-]\d{4})$/.test(text)) return Date.parse(text.replace(/([+-]\d\d)(\d\d)$/, "$1:$2"));
  const [year = 0, month = 0, ...rest] = text.split(/\D/).map(Number);
  return fromWallClock(year, month - 1, ...(rest as [number]));
}

/** A key whose plain order is that of Debian's versions: `~` comes before the end, and letters before signs. */
function versionKey(version: string): string {
  const [, epoch = "0", upstream = "", revision = "0"] =
    /^(?:(\d+):)?(.*?)(?:-([^-]*))?$/.exec(version) ?? [];
  const rank = (sign: string) => (sign === "~" ? "!" : String.fromCharCode(sign.charCodeAt(0) + 128));
  const pair = (_: string, text: string, digits: string) =>
    `${text.replace(/[^a-z]/gi, rank)}#${digits.padStart(24, "0")}`;
  return [epoch, upstream, revision].map((part) => part.replace(/(\D*)(\d*)/g, pair)).join("");
}

const DPKG_ACTION = /^(\S+ \S+) (install|upgrade|remove) (([^ :]+)\S*) (\S+) (\S+)$/;
const DPKG_OUTCOME = /^\S+ \S+ status (installed|not-installed|config-files) (\S+) (\S+)$/;

/** dpkg logs what it is about to do. The package's next final state shows whether it did. */
function dpkg(): LineReader {
  const nextVersions = new Map<string, string | null>();
  return (line) => {
    const outcome = DPKG_OUTCOME.exec(line);
    if (outcome) nextVersions.set(outcome[2] ?? "", outcome[1] === "installed" ? (outcome[3] ?? "") : null);
    const match = outcome ? null : DPKG_ACTION.exec(line);
    if (!match) return [];
    const [, when = "", verb, id = "", name = "", from = "", to = ""] = match;
    const next = nextVersions.get(id);
    nextVersions.delete(id);
    if (next !== undefined && next !== (verb === "remove" ? null : to)) return [];
    const change = (action: string, versions: string) => [
      packageChange(timeOf(when), name, action, versions),
    ];
    if (verb === "remove") return change("removed", from);
    if (verb === "install" || from === to)
      return change(verb === "install" ? "installed" : "reinstalled", to);
    return change(versionKey(to) < versionKey(from) ? "downgraded" : "upgraded", `${from} -> ${to}`);
  };
}

/** For a log whose lines each give the time, a verb, the name and the versions, in that order. */
function lineByLine(pattern: RegExp, actions: Record<string, string> = {}): () => LineReader {
  return () => (line) => {
    const [, when, verb = "", name = "", versions = ""] = pattern.exec(line) ?? [];
    return when ? [packageChange(timeOf(when), name, actions[verb] ?? verb, versions)] : [];
  };
}

const pacman = lineByLine(
  /^\[([^\]]+)\] \[ALPM\] ((?:re)?installed|(?:up|down)graded|removed) (\S+) \((.+)\)$/,
);

/** "Upgrade" names the new version, and "Upgraded" the old one. */
const dnf = lineByLine(
  /^(\S+) [A-Z]+ (Installed|Upgrade|Downgrade|Reinstall|Erase|Obsoleted): (\S+)-([^-\s]+-[^-\s]+)\.\w+$/,
  {
    Installed: "installed",
    Upgrade: "upgraded",
    Downgrade: "downgraded",
    Reinstall: "reinstalled",
    Erase: "removed",
    Obsoleted: "removed",
  },
);

const zypper = lineByLine(/^([\d-]+ [\d:]+)\|(install|remove) *\|([^|]+)\|([^|]+)\|/, {
  install: INSTALLED_OR_UPGRADED,
  remove: "removed",
});

const APK_STEP =
  /^\( *\d+\/\d+\) (Installing|Reinstalling|Upgrading|Downgrading|Purging) ([^ @]+)\S* \((.+)\)$/;

/** Only the line that opens a run has a time, which is in UTC. */
function apk(): LineReader {
  const steps: RegExpExecArray[] = [];
  return (line) => {
    const step = APK_STEP.exec(line);
    if (step) steps.push(step);
    const [, day, clock] = /^Running `.*` at (\S+) (\S+)$/.exec(line) ?? [];
    if (!day) return [];
    return steps.splice(0).map(([, verb = "", name = "", versions = ""]) => {
      const action = verb === "Purging" ? "removed" : verb.toLowerCase().replace(/ing$/, "ed");
      return packageChange(timeOf(`${day}T${clock}Z`), name, action, versions);
    });
  };
}

export const FORMATS = { dpkg, dnf, zypper, pacman, apk };
