import { type Host, runFailure } from "../host/host.ts";
import { isoTime } from "../render/time.ts";
import { type Login, parseLastLine } from "./last-line.ts";

export interface Query {
  /** Null for everybody. */
  users: string[] | null;
  /** `--since` or `--present`, and its time. */
  filter: [flag: string, time: number] | null;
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

/** Runs `last`, whichever it is. Rows that the query does not ask for may be passed on too. */
export async function queryLast(host: Host, { users, filter, take }: Query): Promise<void> {
  const command = lastCommand(host);
  if (!command) throw new Error("last is not installed; on Debian 13 it comes with wtmpdb");
  const [program, ...subcommand] = command;
  const now = host.now();
  const run = (args: string[], onLogin: Query["take"]) =>
    host.run(program, [...subcommand, ...args], {
      env: { TZ: "UTC0" },
      maxBytes: MAX_OUTPUT_BYTES,
      onLine(line) {
        const login = parseLastLine(line, now, users ?? []);
        return login === null || onLogin(login);
      },
    });

  const period = filter ? [filter[0], isoTime(filter[1]).replace("T", " ").replace("Z", "")] : [];
  // wtmpdb tells a crash from an open session only if the reboot rows pass its filter too.
  const names = users ? ["--", ...users, "reboot"] : [];
  let result = await run(["-w", "--time-format", "iso", ...period, ...names], take);

  // BusyBox has no long options. One build takes -W for whole names; the other lists the oldest first.
  for (const args of [["-W"], []]) {
    if (!result.exitCode || !REJECTS_OPTIONS.test(result.stderr)) break;
    const logins: Login[] = [];
    result = await run(args, (login) => logins.push(login) > 0);
    logins.sort((a, b) => Date.parse(b.start) - Date.parse(a.start)).every(take);
  }
  if (result.outcome !== "stopped" && result.exitCode !== 0) throw runFailure(program, result);
}
