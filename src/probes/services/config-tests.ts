// The servers that can test their own config.

import { basename } from "node:path";
import type { Host } from "../../host/host.ts";
import { runReadOnly } from "../../host/read-only-run.ts";
import { logWithoutDirectory } from "../network/sites/nginx-logs.ts";
import { expandedArguments, type UnitCommands, unitCommands } from "./unit-commands.ts";

export interface ConfigTest {
  command: string[];
  /** Empty for root. */
  user: string;
}

function postgresTest({ files }: Host, unit: string, { mainPid, user }: UnitCommands): ConfigTest | null {
  const [, version, cluster] = /^postgresql@([\d.]+)-(.+)\.service$/.exec(unit) ?? [];
  const program = files.linkTarget(`/proc/${mainPid}/exe`)?.replace(/ \(deleted\)$/, "") ?? "";
  const directory = version
    ? `/etc/postgresql/${version}/${cluster}`
    : files.linkTarget(`/proc/${mainPid}/cwd`);
  if (basename(program) !== "postgres" || !directory) return null;
  // Printing one setting makes it read them all. Debian's unit is root's, but its server is not.
  const owner = user || String(files.stat(`/proc/${mainPid}`)?.uid);
  return { command: [program, "-D", directory, "-C", "max_connections"], user: owner };
}

/** The test that goes with the program which the unit starts, on the files that the unit names. Null if it has none. */
export async function configTestOf(host: Host, unit: string): Promise<ConfigTest | null> {
  const commands = await unitCommands(host, unit);
  const [first] = commands?.start ?? [];
  if (!commands || !first || commands.hasOwnFiles) return null;
  const { program } = first;
  const args = () => expandedArguments(host, commands, first.args);
  const valuesOf = (flag: string) =>
    args().flatMap((word, at, all) => (all[at - 1] === flag ? [flag, word] : []));
  const test = (...command: string[]) => ({ command, user: commands.user });
  switch (basename(program)) {
    case "nginx":
      return test(program, "-t", ...["-c", "-p", "-g"].flatMap(valuesOf));
    case "apachectl":
    case "apache2ctl":
      return unit.includes("@") ? null : test(program, "configtest");
    case "httpd":
      return test(program, "-t", ...["-f", "-d", "-D"].flatMap(valuesOf));
    case "haproxy":
      return test(program, "-c", ...valuesOf("-f"));
    case "nft":
      return test(program, "-c", ...args());
    // "postfix check" repairs the queue as it goes. This only parses main.cf and master.cf.
    case "postfix":
    case "postmulti":
      return /^postfix(?:@-)?\.service$/.test(unit) ? test("postconf", "-M") : null;
    default:
      return unit.startsWith("postgresql") ? postgresTest(host, unit, commands) : null;
  }
}

/** What the server objects to; null if it passes. It can write no file, since `nginx -t` would create its logs. */
export async function configFault(host: Host, { command, user }: ConfigTest): Promise<string | null> {
  const { exitCode, stderr } = await runReadOnly(host, command, user);
  // nginx says this once it has read everything, and then fails to open its files for writing.
  const nginxConfig = /the configuration file (.+) syntax is ok$/m.exec(stderr)?.[1];
  const log = nginxConfig && (await logWithoutDirectory(host, nginxConfig));
  if (log) return `The directory of its log ${log} is missing.`;
  if (exitCode === 0 || nginxConfig) return null;
  const lines = stderr
    .split("\n")
    .filter((line) => line.trim() && !/warn|notice|AH00558|Read-only file/i.test(line));
  const [first = `It exited with code ${exitCode}.`, second = ""] = lines;
  return (first.endsWith(":") ? `${first} ${second}` : first).slice(0, 400);
}
