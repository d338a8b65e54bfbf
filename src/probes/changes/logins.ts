import type { Host } from "../../host/host.ts";
import { DAY_MS } from "../../render/time.ts";
import { queryLast } from "../machine/last.ts";
import { scriptedSessions } from "../machine/last-files.ts";
import { type Login, SYSTEM_ROWS } from "../machine/last-line.ts";
import type { Reader } from "./reader.ts";

export interface Period {
  since: number;
  /** Whose previous login `since` is; null for any other period. */
  user: string | null;
  /** Other people's, newest first. */
  logins: Login[];
  hasBoot: boolean;
  /** There were more rows than may be read. */
  isCutShort: boolean;
}

/** tmux, screen and the terminals of a desktop record each window as if it were a login. */
const WINDOW = /^(?:tmux\(|:\d)|:S\.\d+$/;

function isInteractive(host: Host, { user, tty, from, start }: Login): boolean {
  // wtmpdb may record a session without a terminal under its service's name.
  if (tty === null || SYSTEM_ROWS.test(user) || !/^(?:pts\/|tty|hvc|xvc|console|seat|:\d)/.test(tty))
    return false;
  if (!tty.startsWith("pts/")) return true;
  return (
    !WINDOW.test(from ?? "") && !scriptedSessions(host).has(`${user} ${tty} ${Date.parse(start) / 1000}`)
  );
}

const isOpen = ({ state, end }: Login) => state === "open" || (state === null && end === null);

/** Takes the reader's logins, newest first, and finds the one before the present one. */
class PreviousLogin {
  private readonly logins: Login[] = [];

  constructor(private readonly reader: Reader) {}

  /** True once older logins cannot change the answer. */
  offer(login: Login): boolean {
    this.logins.push(login);
    const { terminals, isRecorded } = this.reader;
    return (!isRecorded && terminals.length === 0) || this.logins.at(-2) === (this.onOwnTerminal ?? null);
  }

  private get onOwnTerminal(): Login | undefined {
    return this.logins.find((login) => isOpen(login) && this.reader.terminals.includes(login.tty ?? ""));
  }

  get found(): Login | undefined {
    // Inside tmux no terminal leads back to the login, so the newest that is open stands for it.
    const present = this.onOwnTerminal ?? (this.reader.isRecorded ? this.logins.find(isOpen) : undefined);
    return this.logins[present ? this.logins.indexOf(present) + 1 : 0];
  }
}

/** What `last` says of the time since `chosen`, or else since the reader's previous login, or else of the last day. */
export async function readPeriod(
  host: Host,
  reader: Reader | null,
  chosen: number | null,
  mostRows: number,
): Promise<Period> {
  const now = host.now();
  const fallback = chosen ?? now - DAY_MS;
  const rows: Login[] = [];
  // A login that is dated in the future tells of a clock that has been set back since.
  const isOwn = (row: Login) =>
    row.user === reader?.name && Date.parse(row.start) <= now && isInteractive(host, row);
  let previous = reader && chosen === null ? new PreviousLogin(reader) : null;
  let isCutShort = false;
  await queryLast(host, {
    users: null,
    filter: null,
    take(row) {
      rows.push(row);
      // wtmp dates a boot by a clock that may not have been set yet.
      const isPast = Date.parse(row.start) < fallback && !SYSTEM_ROWS.test(row.user);
      if (previous ? isOwn(row) && previous.offer(row) : isPast) return false;
      isCutShort = rows.length >= mostRows;
      return !isCutShort;
    },
  });
  if (isCutShort && reader && previous) {
    const own = new PreviousLogin(reader);
    await queryLast(host, {
      users: [reader.name],
      filter: null,
      take: (row) => !(isOwn(row) && own.offer(row)),
    });
    previous = own;
  }

  const reference = previous?.found;
  const since = reference ? Date.parse(reference.start) : fallback;
  // Within one second, only the order of the rows tells which came first.
  const newer = reference && rows.includes(reference) ? rows.slice(0, rows.indexOf(reference)) : rows;
  const recent = newer.filter(({ start }) => Date.parse(start) >= since);
  return {
    since,
    user: reference?.user ?? null,
    logins: recent.filter((row) => row.user !== reader?.name && isInteractive(host, row)),
    hasBoot: recent.some(({ user }) => user === "reboot"),
    isCutShort: isCutShort && recent.at(-1) === rows.at(-1),
  };
}
