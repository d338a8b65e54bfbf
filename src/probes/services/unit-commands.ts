// What a service runs to start, as systemd has it loaded.

import type { Host } from "../../host/host.ts";
import { unitProperties, unitStates, withManager } from "./systemd.ts";

export interface UnitCommand {
  program: string;
  /** With its variables as the unit file has them. */
  args: string[];
  /** It has a dash before it, so the start goes on if it fails. */
  mayFail: boolean;
}

export interface UnitCommands {
  before: UnitCommand[];
  start: UnitCommand[];
  user: string;
  directory: string;
  /** It sees other files than we do. */
  hasOwnFiles: boolean;
  mainPid: number;
  environment: string[];
  environmentFiles: string[];
}

const OWN_FILES = ["RootDirectory", "RootImage", "BindPaths", "BindReadOnlyPaths"] as const;

const rowsOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

function commandsOf(property: unknown): UnitCommand[] {
  return (rowsOf(property) as [string, string[], boolean][]).map(([program, words, mayFail]) => ({
    program,
    args: words.slice(1),
    mayFail,
  }));
}

export function unitCommands(host: Host, unit: string): Promise<UnitCommands | null> {
  return host.once(`commands of ${unit}`, () =>
    withManager(host, "system", async (bus) => {
      const [state] = await unitStates(bus, [unit]);
      if (!state) return null;
      const facts = await unitProperties(bus, state, "Service", [
        ...OWN_FILES,
        "ExecStartPre",
        "ExecStart",
        "User",
        "WorkingDirectory",
        "MainPID",
        "Environment",
        "EnvironmentFiles",
      ]);
      return {
        before: commandsOf(facts.ExecStartPre),
        start: commandsOf(facts.ExecStart),
        user: String(facts.User ?? ""),
        directory: String(facts.WorkingDirectory ?? "").replace(/^[!-]/, ""),
        hasOwnFiles: OWN_FILES.some((key) => String(facts[key] ?? "") !== ""),
        mainPid: Number(facts.MainPID),
        environment: rowsOf(facts.Environment).map(String),
        environmentFiles: (rowsOf(facts.EnvironmentFiles) as [string][]).map(([path]) => path),
      };
    }),
  );
}

/** The arguments with their variables filled in. As in systemd, a `$NAME` that stands alone is split into words. */
export function expandedArguments(host: Host, unit: UnitCommands, args: string[]): string[] {
  const lines = unit.environmentFiles
    .filter((path) => !host.mayHang(path))
    .flatMap((path) => (host.files.read(path, 65_536) ?? "").split("\n"));
  const values = new Map<string, string>();
  for (const line of [...unit.environment, ...lines]) {
    const [, name, , value = ""] = /^\s*(\w+)=(["']?)(.*)\2\s*$/.exec(line) ?? [];
    if (name) values.set(name, value);
  }
  return args.flatMap((word) =>
    /^\$\w+$/.test(word)
      ? (values.get(word.slice(1))?.match(/\S+/g) ?? [])
      : word.replace(/\$\{(\w+)\}/g, (_, name) => values.get(name) ?? ""),
  );
}
