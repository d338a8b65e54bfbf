import { type Host, runFailure } from "./host.ts";

const MAX_OUTPUT_BYTES = 64 * 1024;

export interface ShellOutput {
  /** Without its trailing newlines. */
  text: string;
  exitCode: number | null;
  /** The first line of standard error. */
  complaint: string;
}

/** Runs shell code that the caller trusts. Values reach it only through `variables`. Output past the cap is dropped. */
export async function runShell(
  host: Host,
  script: string,
  variables: Record<string, string>,
): Promise<ShellOutput> {
  const values = Object.entries(variables).map(([name, value]) => [name, value.replaceAll("\0", "")]);
  const result = await host.run("/bin/sh", ["-c", "--", script], {
    env: { ...host.inheritedEnv, ...Object.fromEntries(values) },
    cwd: host.workingDirectory,
    maxBytes: MAX_OUTPUT_BYTES,
  });
  if (result.outcome === "timeout") throw runFailure("the command", result);
  let end = result.stdout.length;
  while (end > 0 && "\r\n".includes(result.stdout.charAt(end - 1))) end--;
  return {
    text: result.stdout.slice(0, end),
    exitCode: result.exitCode,
    complaint: runFailure("the command", result).message,
  };
}
