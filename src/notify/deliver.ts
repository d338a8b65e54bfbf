import type { NotifyOptions } from "../config/notify-option.ts";
import { type Host, runFailure } from "../host/host.ts";
import { runTool } from "../host/tools.ts";
import { commandInput, type Message } from "./message.ts";

const LONGEST_REASON = 300;

export function hostnameOf({ files }: Host): string {
  return files.readValue("/proc/sys/kernel/hostname") ?? "localhost";
}

/** Runs the admin's command once. Throws, with the reason, unless it succeeds in time. */
export async function deliver(host: Host, options: NotifyOptions, message: Message): Promise<void> {
  host.requireTrustedConfig();
  host.resetDeadline(options.timeout_seconds * 1000);
  const { input, variables } = commandInput(hostnameOf(host), message);
  const env = { ...host.inheritedEnv, HOME: host.home ?? undefined, ...variables };
  const result = await runTool(host, "/bin/sh", ["-c", "--", options.run], { env, input, mayFork: true });
  if (result.exitCode !== 0)
    throw new Error(runFailure("the command", result).message.slice(0, LONGEST_REASON));
}
