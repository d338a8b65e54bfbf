import { type Finding, levelFinding } from "../../model/finding.ts";
import { type Containers, conditionOf } from "../../probes/containers/container.ts";
import { shellOperands } from "../../util/shell.ts";
import type { ContainersOptions } from "./options.ts";

export function alerts({ containers }: Containers, options: ContainersOptions): Finding[] {
  return containers.flatMap((container) => {
    const [grade = null, predicate] = conditionOf(container) ?? [];
    return levelFinding(`container:${container.name}`, options, grade, () => ({
      message: `container ${container.name} ${predicate}`,
      detail: container.status,
      next: `${container.engine} logs --tail 50 ${shellOperands(container.name)}`,
    }));
  });
}

export function unknowns({ errors }: Containers): string[] {
  return errors;
}
