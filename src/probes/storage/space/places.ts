import { type Entry, pathOf } from "../../../host/directory-walk.ts";

export type Measure = "bytes" | "inodes";

export interface Place {
  path: string;
  amount: number;
  /** "rest" is a directory without the places inside it that are listed too. */
  type: "file" | "directory" | "rest";
}

const MOST_PLACES = 8;
const SMALLEST_SHARE = 0.03;

function placesIn(entry: Entry, measure: Measure, least: number): Place[] {
  if (entry[measure] < least) return [];
  const inner = (entry.children ?? []).flatMap((child) => placesIn(child, measure, least));
  const amount = inner.reduce((rest, place) => rest - place.amount, entry[measure]);
  const type = entry.children === null ? "file" : inner.length > 0 ? "rest" : "directory";
  return amount < least ? inner : [...inner, { path: pathOf(entry), amount, type }];
}

/** The deepest places that each hold a fair share, largest first. No two overlap. Too many give way to their parents. */
export function largestPlaces(roots: Entry[], measure: Measure): Place[] {
  const total = roots.reduce((sum, root) => sum + root[measure], 0);
  // A single inode is not worth listing.
  for (let least = Math.max(2, total * SMALLEST_SHARE); ; least *= 1.25) {
    const places = roots.flatMap((root) => placesIn(root, measure, least));
    if (places.length <= MOST_PLACES) return places.sort((a, b) => b.amount - a.amount);
  }
}
