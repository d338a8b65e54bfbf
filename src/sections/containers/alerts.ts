import { bothNames } from "../../model/display-name.ts";
import { type Alert, type Finding, finding } from "../../model/finding.ts";
import type { CollectContext, ViewContext } from "../../model/source.ts";
import { conditionOf } from "../../probes/services/containers/container.ts";
import {
  type ContainersData,
  isRequired,
  levelsOf,
  type Missing,
  type ShownContainer,
} from "../../probes/services/containers/named.ts";
import { levelSeverity } from "../../render/levels.ts";
import { formatAge } from "../../render/time.ts";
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

function containerFindings(
  container: ShownContainer,
  options: ContainersOptions,
  podmanAge: string,
): Finding[] {
  const [grade = null, predicate = "is not running"] = conditionOf(container) ?? [];
  const severity = isWronglyStopped(container, options)
    ? "critical"
    : levelSeverity(levelsOf(container, options), grade);
  return finding(`container:${container.name}`, severity, () => ({
    message: `container ${labelOf(container)} ${predicate}`,
    detail: container.status + (container.engine === "podman" ? podmanAge : ""),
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

export function alerts(
  { containers, missing = [], podman_listed_at }: ContainersData,
  options: ContainersOptions,
  { now }: ViewContext,
): Finding[] {
  const podmanAge = podman_listed_at ? `, as of ${formatAge(Date.parse(podman_listed_at), now)}` : "";
  return [
    ...missing.map((each) => missingFinding(each, options, containers[0]?.engine ?? "docker")),
    ...containers.flatMap((container) => containerFindings(container, options, podmanAge)),
  ];
}

/** Podman runs a health check as a unit that is named by the container's id, and that fails with the check. */
export async function addDetails(all: Alert[], _: unknown, context: CollectContext): Promise<Alert[]> {
  const checkedBy = ({ id }: Alert) => /^unit:([\da-f]{64})[-.]/.exec(id)?.[1];
  if (!all.some(checkedBy)) return all;
  const uses = await context.watched<ContainersData>("containers");
  const names = new Map(uses.flatMap(({ data }) => data.containers.map(({ id, name }) => [id, name])));
  return all.flatMap((alert) => {
    const name = names.get(checkedBy(alert) ?? "");
    if (name === undefined) return alert;
    if (all.some(({ id }) => id === `container:${name}`)) return [];
    const next = `podman healthcheck run ${shellOperands(name)}`;
    return { ...alert, message: `the last health check of container ${name} has failed`, next };
  });
}

export function unknowns({ errors }: ContainersData): string[] {
  return errors;
}

/** The user may reach only an engine of their own. */
export function mayOverlook({ containers }: ContainersData, subject: string): boolean {
  return !containers.some(({ name, project }) => name === subject || project === subject);
}
