import { inventorySource } from "./inventory-source.ts";
import type { ObservedChange } from "./sampled-event.ts";
import type { Stateful, Transition } from "./settle.ts";

/** One that was never seen to run is a job that has finished, and neither its coming nor its going is news. */
function describe({ name, from, to, after, time }: Transition<Stateful>): ObservedChange[] {
  const change = (action: string, news: string): ObservedChange[] => [
    { kind: "container", subject: name, action, message: `container ${name} ${news}`, after, time },
  ];
  if (to?.state === "running") return from ? change("started", "was started") : change("added", "is new");
  if (from?.state !== "running") return [];
  return to ? change("stopped", "has stopped") : change("removed", "is gone");
}

/** By name, so that a container that is made anew from a newer image is the same one. */
export const CONTAINERS = inventorySource(
  "containers",
  "containers",
  (all) =>
    all
      .filter(({ isPassing }) => !isPassing)
      .map(({ name, isRunning }): [string, Stateful] => [name, { state: isRunning ? "running" : "stopped" }]),
  (transitions) => transitions.flatMap(describe),
);
