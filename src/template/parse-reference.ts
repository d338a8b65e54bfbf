import { MAX_FIELD_WIDTH, MAX_PRECISION, type Operator, type Reference } from "./tree.ts";

const PREFIXES = new Map<string, number>([
  ...[..."kMGTP"].flatMap((letter, index): [string, number][] => [
    [letter, 1000 ** (index + 1)],
    [`${letter}i`, 1024 ** (index + 1)],
    [`${letter}b`, 1000 ** (index + 1) / 8],
  ]),
  ["Ki", 1024],
]);

const ALIGNMENTS = { "<": "left", ">": "right", "|": "centre", "^": "centre" } as const;

/** Reads a dotted name whose segments may take an argument, from the start of `text`. */
export function parsePath(text: string): { name: string; arguments: string[]; length: number } {
  const found = { name: "", arguments: [] as string[], length: 0 };
  for (;;) {
    const word = /^[\w.-]*/.exec(text.slice(found.length))?.[0] ?? "";
    found.name += word;
    found.length += word.length;
    if (word === "" || text[found.length] !== "(") return found;
    let end = found.length + 1;
    for (let depth = 1; depth > 0; end++) {
      if (end >= text.length) return found;
      depth += Number(text[end] === "(") - Number(text[end] === ")");
    }
    found.arguments.push(text.slice(found.length + 1, end - 1));
    found.length = end;
  }
}

/** The reference that starts a placeholder, and the text after it; null if there is none. */
export function parseReference(body: string): { reference: Reference; rest: string } | null {
  const { length, ...path } = parsePath(body);
  if (!/^(?:\d*|[a-z].*)$/i.test(path.name)) return null;
  const reference: Reference = { ...path, selector: null, divisor: null };
  let rest = body.slice(length);
  let hash: string | undefined;
  for (;;) {
    const match = /^(?:@"([^"]*)"|@([^#:<>|~]+)|#([^@#:<>|~]+))/.exec(rest);
    if (!match) break;
    const isPrefix = match[3] !== undefined;
    if (isPrefix ? hash !== undefined : reference.selector !== null) return null;
    if (isPrefix) hash = match[3];
    // The quotes stay, to tell a member called max from the reducer.
    else reference.selector = match[1] === undefined ? (match[2] ?? "") : `"${match[1]}"`;
    rest = rest.slice(match[0].length);
  }
  if (hash === undefined) return { reference, rest };
  reference.divisor = PREFIXES.get(hash) ?? null;
  if (reference.divisor === null && reference.selector !== null) return null;
  if (reference.divisor === null) reference.selector = hash;
  return { reference, rest };
}

function optionalNumber(digits: string | undefined): number | null {
  return digits ? Number(digits) : null;
}

function parseColonSpec(spec: string): Operator | null {
  if (/^-\d+$/.test(spec)) return { kind: "shorten", width: -Number(spec) };
  const match = /^(?:(.)?([<^>]))?(\d*)(?:\.(\d+))?$/su.exec(spec);
  if (!match) return null;
  const [, fill = null, arrow, width, precision] = match;
  if (!arrow && precision === undefined) return { kind: "width", width: optionalNumber(width) };
  const side = ALIGNMENTS[(arrow ?? "<") as keyof typeof ALIGNMENTS];
  return { kind: "fill", fill, side, width: optionalNumber(width), precision: optionalNumber(precision) };
}

function parseAnyOperator(text: string): Operator | null {
  if (text.startsWith(":")) return parseColonSpec(text.slice(1));
  const pad = /^([<>|])(?:(-?)(\d+))?$/.exec(text);
  if (pad) {
    const alignment = ALIGNMENTS[pad[1] as keyof typeof ALIGNMENTS];
    return { kind: "pad", alignment, ellipsis: pad[2] === "-", width: Number(pad[3] ?? 0) };
  }
  const slice = /^~(-?\d+)?(,(-?\d+)?)?$/.exec(text);
  if (!slice) return null;
  const isBareComma = slice[1] === undefined && slice[2] === ",";
  return { kind: "slice", start: Number(slice[1] ?? 0), end: isBareComma ? 0 : optionalNumber(slice[3]) };
}

/** The operator, or what is wrong with it. */
export function parseOperator(text: string): Operator | string {
  const operator = parseAnyOperator(text);
  if (!operator) return `expected a form such as :5, <20, ~0,3 or :0<4.1, found "${text}"`;
  if ("width" in operator && (operator.width ?? 0) > MAX_FIELD_WIDTH)
    return `a width is at most ${MAX_FIELD_WIDTH}`;
  if ("precision" in operator && (operator.precision ?? 0) > MAX_PRECISION)
    return `a precision is at most ${MAX_PRECISION}`;
  return operator;
}
