import { type Finding, levelFinding } from "../../model/finding.ts";
import { type Containers, conditionOf } from "../../probes/containers/container.ts";
import type { ContainersOptions } from "./options.ts";

export function alerts({ containers }: Containers, options: ContainersOptions): Finding[] {
  return containers.flatMap((container) => {
    const [grade = null, predicate] = conditionOf(container) ?? [];
    return levelFinding(
      `container:${container.name}`,
      options,
      grade,
      () => `container ${container.name} ${predicate}`,
    );
  });
}

export function unknowns({ errors }: Containers): string[] {
  return errors;
}
