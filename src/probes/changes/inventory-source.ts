import type { Host } from "../../host/host.ts";
import type { Items, Part } from "./inventory.ts";
import { sampledInventory } from "./inventory-store.ts";
import type { ObservedChange } from "./sampled-event.ts";
import { isSettled, type Settled, type Stateful, settle, type Transition } from "./settle.ts";
import type { ChangeSource } from "./source.ts";

/** A source that follows one part of the inventory. */
export function inventorySource<Name extends Part, Each extends Stateful>(
  part: Name,
  label: string,
  statesOf: (items: Items[Name][]) => [name: string, Each][],
  describe: (transitions: Transition<Each>[]) => ObservedChange[],
): ChangeSource<Settled<Each> | null> {
  return {
    name: part,
    label,
    isSnapshot: isSettled<Each>,
    async compare(host: Host, old, span) {
      const inventory = await sampledInventory(host);
      const items = inventory[part] as Items[Name][] | null;
      // A list that is cut short cannot tell what came or went.
      if (!items || inventory.gaps[part])
        return { snapshot: old, found: [], gaps: [`not all ${label} could be listed`] };
      const { settled, transitions } = settle(old, Object.fromEntries(statesOf(items)), span);
      return { snapshot: settled, found: describe(transitions) };
    },
  };
}
