import type { NamedCheck } from "../../../config/checks-option.ts";
import type { Host } from "../../../host/host.ts";
import { type Finding, finding } from "../../../model/finding.ts";
import { type PluginResult, runMonitoringPlugin } from "../../../probes/services/monitoring-plugin.ts";
import { shellWord } from "../../../util/shell.ts";

const SEVERITY_BY_EXIT_CODE = ["ok", "warning", "critical"] as const;
const UNKNOWN = 3;

const severityOf = ({ exitCode }: PluginResult) => SEVERITY_BY_EXIT_CODE[exitCode ?? UNKNOWN];

/** An unknown result is data like any other, so that in the cache it replaces a good one. */
export function collect(host: Host, { run }: NamedCheck): Promise<PluginResult> {
  return runMonitoringPlugin(host, run ?? "");
}

export function alerts(result: PluginResult, { name }: NamedCheck): Finding[] {
  return finding(`check:${name}`, severityOf(result) ?? "ok", () => ({
    message: `${name}: ${result.summary}`,
    detail: `exit code ${result.exitCode}`,
    // The command itself may hold a password.
    next: `sysstatus why ${shellWord(`check:${name}`)}`,
    output: result.more,
  }));
}

export function unknowns(result: PluginResult): string[] {
  if (severityOf(result)) return [];
  const { summary, exitCode } = result;
  const ending = exitCode === null ? "killed" : `exit code ${exitCode}`;
  return [exitCode === UNKNOWN || summary.startsWith("the command ") ? summary : `${summary} (${ending})`];
}
