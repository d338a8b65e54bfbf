import type { Checker } from "./draft.ts";
import { isTable, type Settings } from "./settings.ts";

type Table = Record<string, unknown>;

/** The display options that we accept. Each of the others gets a note. */
export async function acceptedDisplay(
  given: Table,
  source: Settings,
  check: Checker,
  path: string[] = [],
): Promise<Table> {
  const accepted: [string, unknown][] = [];
  for (const [key, value] of Object.entries(given)) {
    if (value === undefined) continue;
    const place = [...path, key];
    const [problem] = await check({
      display: place.reduceRight((inner, name) => ({ [name]: inner }), value),
    });
    if (problem === undefined) accepted.push([key, value]);
    else {
      const inner =
        isTable(value) && path.length < 2 ? await acceptedDisplay(value, source, check, place) : null;
      if (inner && Object.keys(inner).length > 0) accepted.push([key, inner]);
      if (!inner || Object.keys(value as Table).length === 0)
        source.note(`"${place.join(".")}" is left out: ${problem}`);
    }
  }
  return Object.fromEntries(accepted);
}
