import { bothNames } from "../../model/display-name.ts";
import { type Finding, finding } from "../../model/finding.ts";
import { conditionOf } from "../../probes/services/containers/container.ts";
import {
  type ContainersData,
  isRequired,
  levelsOf,
  type Missing,
  type ShownContainer,
} from "../../probes/services/containers/named.ts";
import { levelSeverity } from "../../render/levels.ts";
import { shellOperands } from "../../util/shell.ts";
import type { ContainersOptions } from "./options.ts";

function labelOf(container: ShownContainer): string {
  const { name, project, project_display_name: display_name } = container;
  return (
    bothNames(container, name) +
    (display_name ? ` of ${bothNames({ display_name }, project ?? display_name)}` : "")
  );
}

export function isWronglyStopped(
  { name, state, project_listed_as: key }: ShownContainer,
  options: ContainersOptions,
): boolean {
  const isOfRequired = key !== undefined && isRequired({ kind: "project", name: key }, options);
  return state !== "running" && (isOfRequired || isRequired({ kind: "container", name }, options));
}

function containerFindings(container: ShownContainer, options: ContainersOptions): Finding[] {
  const [grade = null, predicate = "is not running"] = conditionOf(container) ?? [];
  const severity = isWronglyStopped(container, options)
    ? "critical"
    : levelSeverity(levelsOf(container, options), grade);
  return finding(`container:${container.name}`, severity, () => ({
    message: `container ${labelOf(container)} ${predicate}`,
    detail: container.status,
    next: `${container.engine} logs --tail 50 ${shellOperands(container.name)}`,
  }));
}

function missingFinding(missing: Missing, options: ContainersOptions, engine: string): Finding {
  const { kind, name, reason } = missing;
  return {
    id: `${kind}:${name}`,
    severity: isRequired(missing, options) ? "critical" : "warning",
    message: `${kind} ${bothNames(missing, name)} ${kind === "container" ? "is missing" : "has no containers"}`,
    detail: reason ?? "the config lists it",
    next: reason === null ? `${engine} ps -a` : "systemctl status docker podman.socket",
  };
}

export function alerts({ containers, missing = [] }: ContainersData, options: ContainersOptions): Finding[] {
  return [
    ...missing.map((each) => missingFinding(each, options, containers[0]?.engine ?? "docker")),
    ...containers.flatMap((container) => containerFindings(container, options)),
  ];
}

export function unknowns({ errors }: ContainersData): string[] {
  return errors;
}

/** The user may reach only an engine of their own. */
export function mayOverlook({ containers }: ContainersData, subject: string): boolean {
  return !containers.some(({ name, project }) => name === subject || project === subject);
}
