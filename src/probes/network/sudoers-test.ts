import { dirname, resolve } from "node:path";
import { Absent, NeedsRoot } from "../../host/errors.ts";
import { type Host, runFailure } from "../../host/host.ts";
import type { ConfigTest } from "./config-test.ts";

const SUDOERS = "/etc/sudoers";
/** sudo warns of these, and loses no rule by them. */
const HARMLESS = /unknown defaults entry|referenced but not defined|unused \w+_Alias|^Warning:/;

function included(text: string, file: string): string[] {
  return [...text.matchAll(/^[ \t]*[@#]include(dir)?[ \t]+"?(.*[^"\s])/gm)].map(([, isFolder, name = ""]) =>
    // %h stands for the host's name.
    resolve(dirname(file), name.replaceAll("%h", "*"), isFolder ? "*" : ""),
  );
}

export function sudoersTest(host: Host): ConfigTest {
  const program = host.files.exists(SUDOERS) && host.findProgram("visudo");
  if (!program) throw new Absent("sudo is not installed");
  if (host.uid !== 0) throw new NeedsRoot();
  async function run(): Promise<string | null> {
    // Without -f, visudo also fails on a mode such as 0644, which sudo accepts.
    const result = await host.run("visudo", ["-c", "-f", SUDOERS]);
    if (result.exitCode === 0) return null;
    if (result.exitCode !== 1) throw runFailure("visudo", result);
    return result.stderr.split("\n").find((line) => line && !HARMLESS.test(line)) ?? null;
  }
  return { program, config: SUDOERS, named: included, run };
}
