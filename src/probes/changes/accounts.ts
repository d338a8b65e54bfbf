import { accountRows } from "../../host/accounts.ts";
import { Absent } from "../../host/errors.ts";
import type { Host } from "../../host/host.ts";
import { IMPORTANCE } from "../../model/change.ts";
import { entryOf } from "../../util/lists.ts";
import { type JournalEntry, readJournal } from "../journal.ts";
import type { ObservedChange, Span } from "./sampled-event.ts";

/** Their members can become root, or read what only root can. */
const ADMIN_GROUPS = "root sudo wheel admin adm docker lxd incus-admin libvirt disk shadow".split(" ");
const ROOT_UID = "uid 0";
const TOOLS = ["useradd", "userdel", "usermod", "gpasswd"];

/** Each name's admin groups, with `uid 0` as one. A member may be no local account, but one from LDAP. */
export type Accounts = Record<string, { isLocal: boolean; rights: string[] }>;

function rowsOf(host: Host, path: string): string[][] {
  if (!host.files.exists(path)) throw new Absent(`there is no ${path}`);
  const rows = accountRows(host.files, path);
  // An empty file is one that is being rewritten, and no sign that everybody has gone.
  if (rows.length === 0) throw new Error(`${path} is empty or cannot be read`);
  return rows;
}

export function readAccounts(host: Host): Accounts {
  const users = new Map(rowsOf(host, "/etc/passwd").map(([name = "", , uid, gid]) => [name, { uid, gid }]));
  const groups = rowsOf(host, "/etc/group").flatMap(([name = "", , gid, members = ""]) =>
    ADMIN_GROUPS.includes(name) ? { name, gid, members: members.match(/[^,\s]+/g) ?? ([] as string[]) } : [],
  );
  const names = new Set([...users.keys(), ...groups.flatMap(({ members }) => members)]);
  return Object.fromEntries(
    [...names].map((name) => {
      const user = users.get(name);
      const own = groups.filter(({ gid, members }) => gid === user?.gid || members.includes(name));
      const rights = [...(Number(user?.uid) === 0 ? [ROOT_UID] : []), ...own.map((group) => group.name)];
      return [name, { isLocal: user !== undefined, rights }];
    }),
  );
}

interface Difference {
  action: string;
  message: string;
  importance: number;
  /** What to look for in the account tools' log, to date it. */
  logged: string[];
}

function importanceOf(gained: string[]): number {
  if (gained.includes(ROOT_UID)) return IMPORTANCE.newRoot;
  return gained.length > 0 ? IMPORTANCE.high : IMPORTANCE.usual;
}

function differences(
  name: string,
  old: Accounts[string] | undefined,
  now: Accounts[string] | undefined,
): Difference[] {
  const [before, rights] = [old?.rights ?? [], now?.rights ?? []];
  if (now?.isLocal && !old?.isLocal) {
    const groups = rights.filter((right) => right !== ROOT_UID).join(", ");
    const powers = [rights.includes(ROOT_UID) && ", and has uid 0", groups && `, and is in ${groups}`];
    return [
      {
        action: "added",
        message: `${name} was added${powers.filter(Boolean).join("")}`,
        importance: importanceOf(rights),
        logged: ["new", "user"],
      },
    ];
  }
  if (old?.isLocal && !now?.isLocal)
    return [
      {
        action: "removed",
        message: `${name} was removed`,
        importance: IMPORTANCE.usual,
        logged: ["delete", "user"],
      },
    ];
  const changed = (action: string, right: string, ofGroup: string, ofUid: string): Difference => ({
    action,
    importance: importanceOf(action === "promoted" ? [right] : []),
    ...(right === ROOT_UID
      ? { message: `${name} ${ofUid} uid 0`, logged: ["UID"] }
      : { message: `${name} ${ofGroup} ${right}`, logged: [right] }),
  });
  return [
    ...rights
      .filter((right) => !before.includes(right))
      .map((right) => changed("promoted", right, "was added to", "was given")),
    ...before
      .filter((right) => !rights.includes(right))
      .map((right) => changed("demoted", right, "was removed from", "lost")),
  ];
}

/** What root's account tools logged. It only dates a change, so a host without a journal loses little. */
function toolLog(host: Host, since: number): Promise<JournalEntry[]> {
  const matches = ["_UID=0", ...TOOLS.map((tool) => `SYSLOG_IDENTIFIER=${tool}`)];
  return readJournal(host, { matches, since, limit: 1000 }).catch(() => []);
}

export async function accountChanges(
  host: Host,
  old: Accounts,
  present: Accounts,
  span: Span,
): Promise<ObservedChange[]> {
  const all = Object.keys({ ...old, ...present }).flatMap((subject) =>
    differences(subject, entryOf(old, subject), entryOf(present, subject)).map((each) => ({
      subject,
      ...each,
    })),
  );
  if (all.length === 0) return [];
  const log = (await toolLog(host, span.after))
    .filter(({ time }) => time <= span.time)
    .map(({ time, message }) => ({ time, words: message.split(/[\s',:=]+/) }));
  return all.map(({ logged, ...change }) => {
    const line = log.find(({ words }) => [change.subject, ...logged].every((word) => words.includes(word)));
    return { kind: "account", ...change, after: line?.time ?? span.after, time: line?.time ?? span.time };
  });
}
