import { groupBy } from "../../util/lists.ts";

/** One thing that the host has or runs. */
export interface Item {
  /** The same after a reboot, as far as anything is. */
  name: string;
  /** It comes and goes by design, as a USB disk or a user's mount does. */
  isPassing?: boolean;
  /** The items of one group stand in for each other, as a new disk does for the one that it replaced. */
  group?: string;
}

/** A part's items, and why there are more than these. */
export interface Listing<Each extends Item> {
  items: Each[];
  incomplete?: string;
}

/** Keeps `each` items of one owner and `total` in all. Those who have least are served first, so a flood costs only its maker. */
export function fairShare<Each>(
  items: Each[],
  ownerOf: (item: Each) => unknown,
  most: { each: number; total: number },
): Each[] {
  const shares = [...groupBy(items, ownerOf).values()].sort((a, b) => a.length - b.length);
  return shares.flatMap((share) => share.slice(0, most.each)).slice(0, most.total);
}
