/** Option names match whatever their case, `_`, `-` or colour/color spelling. */
export function foldName(name: string): string {
  return name.toLowerCase().replace(/[_-]/g, "").replaceAll("colour", "color");
}

/** Edits between two words, counting swapped neighbours as one. */
function editDistance(a: string, b: string): number {
  let beforePrevious: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row[j] = Math.min(
        (previous[j] ?? 0) + 1,
        (row[j - 1] ?? 0) + 1,
        (previous[j - 1] ?? 0) + (a[i - 1] === b[j - 1] ? 0 : 1),
        isSwap ? (beforePrevious[j - 2] ?? 0) + 1 : Infinity,
      );
    }
    [beforePrevious, previous] = [previous, row];
  }
  return previous[b.length] ?? 0;
}

/** The candidate that `word` is most likely a slip for, if any is close. */
export function nearest(word: string, candidates: readonly string[]): string | null {
  const typed = foldName(word);
  if (typed.length > 40) return null;
  const allowed = Math.max(1, Math.floor(typed.length / 3));
  const scored = candidates.map((candidate) => {
    const known = foldName(candidate);
    const isPart =
      Math.min(typed.length, known.length) >= 4 && (known.includes(typed) || typed.includes(known));
    return { candidate, distance: Math.min(editDistance(typed, known), isPart ? allowed : Infinity) };
  });
  const best = scored.sort((a, b) => a.distance - b.distance)[0];
  return best && best.distance <= allowed ? best.candidate : null;
}

/** `; did you mean "x"?`, or nothing. */
export function suggestion(
  word: string,
  candidates: readonly string[],
  show = (name: string) => `"${name}"`,
) {
  const match = nearest(word, candidates);
  return match === null ? "" : `; did you mean ${show(match)}?`;
}
