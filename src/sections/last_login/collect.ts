import { parseSince, SINCE_FORMS } from "../../config/times.ts";
import { type Host, requireLinux } from "../../host/host.ts";
import { type Query, queryLast } from "../../probes/machine/last.ts";
import { type Login, SYSTEM_ROWS } from "../../probes/machine/last-line.ts";
import type { LoginOptions } from "./options.ts";

/** No list grows past this many logins for one user, or for everybody. */
export const MOST_LOGINS = 1000;

/** Takes logins, newest first, until every user's `max_lines` is used up. */
class Selection {
  readonly logins: Login[] = [];
  private readonly room: Map<string | null, number>;

  constructor({ users, max_lines }: LoginOptions) {
    const limit = (lines: number | null) => Math.min(lines || Infinity, MOST_LOGINS);
    const named =
      users && Object.entries(users).map(([name, user]) => [name, limit(user.max_lines)] as const);
    this.room = new Map<string | null, number>(named ?? [[null, limit(max_lines)]]);
  }

  /** False once there is no room for more. */
  offer(login: Login): boolean {
    const key = this.room.has(null) && !SYSTEM_ROWS.test(login.user) ? null : login.user;
    const room = this.room.get(key);
    if (room !== undefined) {
      this.logins.push(login);
      if (room > 1) this.room.set(key, room - 1);
      else this.room.delete(key);
    }
    return this.room.size > 0;
  }
}

export async function collect(host: Host, options: LoginOptions): Promise<Login[]> {
  requireLinux(host);
  const users = options.users && Object.keys(options.users);
  if (users?.length === 0) return [];
  const since = options.since === null ? 0 : parseSince(options.since, host.now());
  if (since === null) throw new Error(`"since" must be ${SINCE_FORMS}`);

  const select = async (filter: Query["filter"], wanted: (login: Login) => boolean) => {
    const selection = new Selection(options);
    await queryLast(host, { users, filter, take: (login) => !wanted(login) || selection.offer(login) });
    return selection.logins;
  };
  const isRecent = (login: Login) => Date.parse(login.start) >= since;
  const found = await Promise.all([
    select(since > 0 ? ["--since", since] : null, isRecent),
    // --since leaves out a session that began earlier and is still open.
    since > 0 ? select(["--present", host.now()], (login) => login.state === "open" && !isRecent(login)) : [],
  ]);

  const selection = new Selection(options);
  found.flat().every((login) => selection.offer(login));
  return selection.logins
    .sort((a, b) => Date.parse(b.start) - Date.parse(a.start))
    .map((login) => (options.hide_addresses ? { ...login, from: null } : login));
}
