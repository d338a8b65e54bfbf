import { waitAtMost } from "../../host/deadline.ts";
import type { Host } from "../../host/host.ts";

/** The person for whom this run is made. */
export interface Reader {
  name: string;
  /** Those of this process and its ancestors, such as `pts/3`. sudo adds one of its own. */
  terminals: string[];
  /** Whether the login has been recorded by now. The hook runs before that, and `ssh host command` has no record. */
  isRecorded: boolean;
}

const NO_LOGIN_UID = 4_294_967_295;
const MOST_ANCESTORS = 16;
const NAME_SERVICE_MS = 200;

function terminalName(device: number): string {
  const [major, minor] = [(device >> 8) & 0xfff, (device & 0xff) | ((device >>> 12) & 0xfff00)];
  if (major === 136) return `pts/${minor}`;
  if (major === 4) return minor < 64 ? `tty${minor}` : `ttyS${minor - 64}`;
  return `${major}:${minor}`;
}

function ownTerminals({ files }: Host): string[] {
  const terminals: string[] = [];
  for (let pid = "self"; terminals.length < MOST_ANCESTORS; ) {
    const stat = files.read(`/proc/${pid}/stat`) ?? "";
    const [, parent = "", , , device] = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
    if (!Number(device)) break;
    terminals.push(terminalName(Number(device)));
    pid = parent;
  }
  return terminals;
}

async function nameOf(host: Host, uid: number): Promise<string | undefined> {
  let name = host.accounts.find((account) => account.uid === uid)?.name;
  if (name) return name;
  const ask = async () => {
    name = (await host.output("getent", ["passwd", String(uid)]).catch(() => "")).split(":")[0];
  };
  await waitAtMost(NAME_SERVICE_MS, ask());
  return name;
}

function uidOfShell(host: Host, hasTerminal: boolean): number {
  const { env } = host;
  // pam_motd empties the environment. A hook that names no user may show this banner to the next one too.
  const isHook = !(env.USER || env.LOGNAME) || env.XDG_CONFIG_HOME === "";
  // cron has a login uid as well, but what it writes is read by others.
  if (isHook || !(hasTerminal || env.SSH_CONNECTION)) return NO_LOGIN_UID;
  const uid = host.files.readNumber("/proc/self/loginuid") ?? NO_LOGIN_UID;
  return uid === NO_LOGIN_UID ? Number(env.SUDO_UID ?? host.uid) : uid;
}

/** Null unless it is certain that one known user will read what this run prints. */
export async function findReader(host: Host): Promise<Reader | null> {
  const fromHook = host.env.SYSSTATUS_LOGIN_UID;
  const terminals = ownTerminals(host);
  const uid = fromHook === undefined ? uidOfShell(host, terminals.length > 0) : Number.parseInt(fromHook, 10);
  const name = uid >= 0 && uid < NO_LOGIN_UID && (await nameOf(host, uid));
  return name ? { name, terminals, isRecorded: fromHook === undefined && terminals.length > 0 } : null;
}
