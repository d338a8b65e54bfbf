import type { Host } from "../../../host/host.ts";
import { inspectEntry, walkPath } from "../../../host/path-walk.ts";
import type { CronEntry } from "./syntax.ts";

export interface BrokenProgram {
  line: number;
  program: string;
  fault: "is missing" | "is not executable";
}

/** An absolute path that opens the command, after any plain variables, and that a shell would take as it stands. */
const PROGRAM = /^(?:\w+=[\w:,./-]*[ \t]+)*(\/[\w@+:,./=-]+)(?:$|[ \t;&|<>])/;

function faultOf(host: Host, program: string, user: string): BrokenProgram["fault"] | null {
  const { files } = host;
  if (host.mayHang(program)) return null;
  const uid = host.accounts.find(({ name }) => name === user)?.uid;
  // The alert is public, so it must not tell an account what lies in a directory that is closed to it.
  const isClosed = (step: string) => {
    const stats = step.length > files.root.length ? inspectEntry(step) : null;
    return stats?.isDirectory() && stats.uid !== uid && !(stats.mode & 0o001);
  };
  if (uid !== 0 && [...walkPath(files.locate(program))].some(isClosed)) return null;
  const stats = files.stat(program);
  if (stats === null) return "is missing";
  // A group or an ACL may give the right, and both show in the group's bits.
  const bits = uid === 0 || uid === undefined ? 0o111 : stats.uid === uid ? 0o100 : 0o011;
  return stats.isFile() && stats.mode & bits ? null : "is not executable";
}

/** The entries that cannot even start. Whatever takes a shell to judge, or provides for failing, is left out. */
export function brokenPrograms(host: Host, entries: CronEntry[]): BrokenProgram[] {
  return entries.flatMap(({ line, command, user, shell }) => {
    const program = PROGRAM.exec(command)?.[1];
    if (!program || command.includes("||") || !/\/(?:ba|da|a|k|z)?sh$/.test(shell)) return [];
    const fault = host.once(`cron ${user} ${program}`, () => faultOf(host, program, user));
    return fault ? { line, program, fault } : [];
  });
}
