import { TimedOut } from "../../host/errors.ts";
import { type Host, runFailure } from "../../host/host.ts";
import { isoTime } from "../../render/time.ts";
import { hasLineBreakInHost, isWtmpdb, presentFile, rotatedFiles } from "./last-files.ts";
import { type Login, parseLastLine } from "./last-line.ts";
import { bootTime } from "./system.ts";

export interface Query {
  /** Null for everybody. */
  users: string[] | null;
  /** `--since` or `--present`, and its time. */
  filter: [flag: string, time: number] | null;
  /** Adds wtmp's `shutdown` rows. */
  withShutdowns?: boolean;
  /** Gets the rows, newest first. Returns false when it has seen enough. */
  take(login: Login): boolean;
}

const MAX_OUTPUT_BYTES = 256 * 1024 * 1024;
const REJECTS_OPTIONS = /busybox|unrecognized option|(?:invalid|illegal|unknown) option|usage:/i;

/** Debian 13 may have wtmpdb without its `last` link. */
export function lastCommand(host: Host): [string, ...string[]] | null {
  if (host.findProgram("last")) return ["last"];
  return host.findProgram("wtmpdb") ? ["wtmpdb", "last"] : null;
}

/** Reads the present file, or a rotated one. False if `take` has seen enough. */
async function queryFile(host: Host, query: Query, rotated: string | null): Promise<boolean> {
  const { users, filter, withShutdowns } = query;
  const command = lastCommand(host);
  if (!command) throw new Error("last is not installed; on Debian 13 it comes with wtmpdb");
  const [program, ...subcommand] = command;
  const now = host.now();
  const file = rotated ?? presentFile(host);
  // A host that spans lines could pass for another user's row, so the recorded addresses stand in for all hosts.
  const isNumeric = file !== null && hasLineBreakInHost(host, file);
  let wantsMore = true;
  const take = (login: Login) => {
    wantsMore = query.take(isNumeric && login.from === "0.0.0.0" ? { ...login, from: null } : login);
    return wantsMore;
  };
  const run = (args: string[], onLogin: Query["take"]) =>
    host.run(program, [...subcommand, ...(rotated ? ["-f", host.files.locate(rotated)] : []), ...args], {
      env: { TZ: "UTC0" },
      maxBytes: MAX_OUTPUT_BYTES,
      onLine(line) {
        const login = parseLastLine(line, now, users ?? []);
        return login === null || onLogin(login);
      },
    });

  const flags = ["-w", ...(isNumeric ? ["-i"] : []), ...(withShutdowns ? ["-x"] : [])];
  const period = filter ? [filter[0], isoTime(filter[1]).replace("T", " ").replace("Z", "")] : [];
  // wtmpdb tells a crash from an open session only if the rows of boots pass its filter too.
  const names = users ? ["--", ...users, "reboot", "soft-reboot"] : [];
  let result = await run([...flags, "--time-format", "iso", ...period, ...names], take);

  // BusyBox and sysvinit have no long options. One build of BusyBox takes -W for whole names; the other may list
  // the oldest first. Of these, only sysvinit's can list shutdowns.
  for (const args of [["-W"], ...(withShutdowns ? [["-x"]] : []), []]) {
    if (!result.exitCode || !REJECTS_OPTIONS.test(result.stderr)) break;
    const logins: Login[] = [];
    // Without a row for it, a shutdown that came after the rotation cannot be seen.
    const isEndUnknown = withShutdowns && rotated !== null && !args.includes("-x");
    result = await run(args, (login) => logins.push(isEndUnknown ? { ...login, state: null } : login) > 0);
    logins.sort((a, b) => Date.parse(b.start) - Date.parse(a.start)).every(take);
  }
  if (result.outcome !== "stopped" && result.exitCode !== 0) throw runFailure(program, result);
  return wantsMore;
}

/** A rotated file lacks the logouts that came after it, and wtmpdb cannot even see whether a session is alive. */
function asRotated(host: Host, login: Login): Login {
  const isUnknown = isWtmpdb(host) ? login.state === "open" : login.state === "gone";
  return isUnknown ? { ...login, state: null } : login;
}

async function queryFiles(host: Host, query: Query): Promise<void> {
  if (!(await queryFile(host, query, null))) return;
  const [flag, time = 0] = query.filter ?? [];
  const oldest = flag === "--present" ? (bootTime(host) ?? 0) : time;
  const older = { ...query, take: (login: Login) => query.take(asRotated(host, login)) };
  for (const { path } of rotatedFiles(host).filter(({ changed }) => changed >= oldest)) {
    // An old file that is damaged or private must not hide the newer rows.
    const wantsMore = await queryFile(host, older, path).catch((error: unknown) => {
      if (error instanceof TimedOut) throw error;
      return false;
    });
    if (!wantsMore) return;
  }
}

/** One run of plain `last`, which goes on while any of those who share it wants more. */
class SharedRun {
  private readonly rows: Login[] = [];
  private takers: Query["take"][] = [];
  private done: Promise<void> | null = null;
  private isStopped = false;

  constructor(private readonly host: Host) {}

  async join(query: Query): Promise<void> {
    if (!this.rows.every(query.take)) return;
    if (this.isStopped) {
      let repeats = this.rows.length;
      return queryFiles(this.host, { ...query, take: (login) => repeats-- > 0 || query.take(login) });
    }
    return new Promise((resolve, reject) => {
      // Whoever has seen enough does not wait for the others.
      this.takers.push((login) => {
        const wantsMore = query.take(login);
        if (!wantsMore) resolve();
        return wantsMore;
      });
      this.done ??= queryFiles(this.host, { ...query, take: (login) => this.pass(login) });
      this.done.then(resolve, reject);
    });
  }

  private pass(login: Login): boolean {
    if (this.isStopped) return false;
    this.rows.push(login);
    this.takers = this.takers.filter((take) => take(login));
    this.isStopped = this.takers.length === 0;
    return !this.isStopped;
  }
}

/**
 * Runs `last`, whichever it is, and goes on into the rotated files while `take` wants more. Rows that the query
 * does not ask for may be passed on too.
 */
export function queryLast(host: Host, query: Query): Promise<void> {
  if (query.users || query.filter || query.withShutdowns) return queryFiles(host, query);
  return host.once(SharedRun, () => new SharedRun(host)).join(query);
}
