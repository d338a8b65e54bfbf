// Most faults of a unit count only once two samples in a row have found them.

export interface Sighting {
  unit: string;
  /** The sample before found it too. */
  hasLasted: boolean;
}

export function sightings<Found extends { unit: string }>(
  found: Found[],
  before: Found[] = [],
  isSame: (earlier: Found, now: Found) => boolean = () => true,
): (Found & Sighting)[] {
  const earlier = new Map(before.map((each) => [each.unit, each]));
  return found.map((each) => {
    const last = earlier.get(each.unit);
    return { ...each, hasLasted: last !== undefined && isSame(last, each) };
  });
}

export function lasting<Found extends Sighting>(found: Found[]): Found[] {
  return found.filter(({ hasLasted }) => hasLasted);
}
