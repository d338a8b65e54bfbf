import type { Option } from "./option.ts";
import { foldName, suggestion } from "./spelling.ts";

const MOST_PLACES = 3;

/** Each place below `option` that takes the key, as the keys that lead there, the nearest first. */
function placesOf(key: string, option: Option<unknown> | undefined): string[][] {
  if (!option) return [];
  const fields = Object.entries(option.fields ?? {});
  const shortKeys = fields.flatMap(([, field]) => Object.keys(field.shortForm?.().fields ?? {}));
  const isHere = [...fields.map(([name]) => name), ...shortKeys].some(
    (name) => foldName(name) === foldName(key),
  );
  const entryStep = option.expected === "an object of names" ? "NAME" : "[]";
  return [
    ...(isHere ? [[]] : []),
    ...fields.flatMap(([name, field]) => placesOf(key, field).map((path) => [name, ...path])),
    ...placesOf(key, option.entry).map((path) => [entryStep, ...path]),
  ].sort((a, b) => a.length - b.length);
}

/** The key where it belongs, as it is typed: `"storage": {"mounts": …}`. */
function sketch([step, ...rest]: string[], key: string): string {
  if (step === undefined) return `"${key}": …`;
  const inner = rest[0] === "[]" ? sketch(rest, key) : `{${sketch(rest, key)}}`;
  return step === "[]" ? `[${inner}]` : `"${step}": ${inner}`;
}

function belongs(key: string, places: string[][]): string {
  const [nearest] = places;
  if (!nearest) return "";
  if (nearest.length === 0) return "; it belongs at the top level";
  const equals = places.filter((path) => path.length === nearest.length);
  if (equals.length === 1) return `; it belongs in ${sketch(nearest, key)}`;
  const names = equals.slice(0, MOST_PLACES).map((path) => `"${path.join(".").replaceAll(".[]", "")}"`);
  const others =
    equals.length > MOST_PLACES ? ` or one of ${equals.length - MOST_PLACES} more` : ` or ${names.pop()}`;
  return `; it belongs in ${names.join(", ")}${others}, as in ${sketch(nearest, key)}`;
}

/** Where a key belongs that `holder` takes only further down, or nothing. */
function placeBelow(key: string, holder: Option<unknown>): string {
  return belongs(
    key,
    placesOf(key, holder).filter((path) => path.length > 0),
  );
}

/** What to do about a key that `holder` does not take, given the whole config's `root`. */
export function unknownKeyAdvice(
  key: string,
  holder: Option<unknown>,
  known: string[],
  root: Option<unknown>,
): string {
  if (holder === root && key === "modules")
    return '; this looks like a fastfetch config, which "sysstatus import FILE" converts';
  return (
    placeBelow(key, holder) ||
    suggestion(key, known) ||
    belongs(key, placesOf(key, root)) ||
    `; the keys here are ${known.join(", ")}`
  );
}
