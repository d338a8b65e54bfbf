import { groupBy } from "../../../util/lists.ts";
import { type Container, conditionOf } from "./container.ts";

/** Swarm and Kubernetes restart a task by making a new container, and keep the last few as history. */
export interface Task {
  container: Container;
  /** What it shares with its successors; null for a container that has none. */
  slot: string | null;
  createdAt: number;
}

export function slotOf(name: string, labels: Record<string, unknown>): string | null {
  // A Swarm task is named SERVICE.SLOT.TASK.
  if (labels["com.docker.swarm.service.name"]) return name.replace(/\.[^.]*$/, "");
  const pod = labels["io.kubernetes.pod.uid"];
  return pod ? `${pod}/${labels["io.kubernetes.container.name"]}` : null;
}

function hasJustFailed(container: Container): boolean {
  return /(?:second|minute)s? ago$/.test(container.status) && Boolean(conditionOf(container)?.[0]);
}

/** Marks the replaced containers of each slot as outdated. Returns the current ones' recent restart counts. */
export function markReplaced(tasks: Task[]): Map<Container, number> {
  const restarts = new Map<Container, number>();
  const isRunning = ({ container }: Task) => Number(container.state === "running");
  for (const [slot, members] of groupBy(tasks, (task) => task.slot)) {
    if (slot === null) continue;
    const [current, ...earlier] = members
      .sort((a, b) => isRunning(b) - isRunning(a) || b.createdAt - a.createdAt)
      .map(({ container }) => container);
    const replaced = earlier.filter(({ state }) => state !== "running");
    if (current && replaced.length > 0) restarts.set(current, replaced.filter(hasJustFailed).length);
    for (const container of replaced) container.outdated = true;
  }
  return restarts;
}
