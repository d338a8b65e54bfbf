// Runs a command as Nagios would run a plugin.

import { realFiles } from "../../host/files.ts";
import type { Host } from "../../host/host.ts";
import { runShell } from "../../host/shell.ts";
import { parseAnsi } from "../../render/ansi.ts";
import { plainText } from "../../render/text.ts";

export interface PluginResult {
  /** Null if it was killed. */
  exitCode: number | null;
  /** Its first line, or else its error output. */
  summary: string;
  /** The lines after the first. */
  more: string[];
}

/** Where Debian, Red Hat, Arch and Alpine keep the collection. */
const PLUGIN_DIRECTORIES = [
  "/usr/lib/nagios/plugins",
  "/usr/lib64/nagios/plugins",
  "/usr/lib/monitoring-plugins",
];
const MOST_LINES = 20;
const LONGEST_LINE = 300;

function pluginDirectories(host: Host): string[] {
  return PLUGIN_DIRECTORIES.filter((directory) => host.files.exists(directory))
    .map((directory) => host.files.locate(directory))
    .filter((directory) => !host.distrust(directory));
}

/** The command as an admin must type it, whose PATH lacks the plugins. Null if it has several lines. */
export function commandToRetry(host: Host, command: string): string | null {
  const line = command.trim();
  if (line.includes("\n")) return null;
  const program = /^[\w.-]+(?= |$)/.exec(line)?.[0];
  if (!program || host.findProgram(program)) return line;
  const home = pluginDirectories(host).find((directory) => realFiles.exists(`${directory}/${program}`));
  return home ? `${home}/${line}` : line;
}

/** Performance data follows a bar: to the end of the first line, and from any later line to the end of all. */
function withoutPerformanceData(output: string): string[] {
  const [first = "", ...rest] = parseAnsi(output.trim()).map(plainText);
  const beforeBar = (text: string) => text.split("|", 1)[0]?.trimEnd() ?? "";
  return [beforeBar(first), ...beforeBar(rest.join("\n")).split("\n").filter(Boolean)];
}

function capped(line: string): string {
  return line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)}…` : line;
}

export async function runMonitoringPlugin(host: Host, command: string): Promise<PluginResult> {
  host.requireTrustedConfig();
  const PATH = [host.childPath, ...pluginDirectories(host)].filter(Boolean).join(":");
  const { text, exitCode, complaint } = await runShell(host, command, { PATH });
  const [first, ...more] = withoutPerformanceData(text);
  return { exitCode, summary: capped(first || complaint), more: more.slice(0, MOST_LINES).map(capped) };
}
