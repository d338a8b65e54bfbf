import { parseColour } from "../../render/colour.ts";
import { literal } from "../quoting.ts";
import { fold, type Settings } from "../settings.ts";

/** A module's fields in the order of their numbers, each with our field, or with none. */
export type Fields = [theirs: string, ours: string | undefined][];

/** Reads `name=ours other`, where `other` has no equivalent. */
export function fieldList(written: string): Fields {
  return written.split(/\s+/).map((pair) => {
    const [theirs = "", ours] = pair.split("=");
    return [theirs, ours];
  });
}

const PIECES = /\x1b(?:\[[\d;:?]*[A-Za-z]|\][^\x07\x1b]*(?:\x07|\x1b\\)|.)|\{[^{}]*\}|./gsu;
const MOST_CELLS = 200;

/** Keeps only the escape codes that are colours. A move right becomes spaces, and one left removes what it passes. */
export function withoutCursorCodes(text: string, module: Settings): string {
  const kept: string[] = [];
  for (const piece of text.match(PIECES) ?? []) {
    if (piece.charCodeAt(0) !== 27 || /^.\[[\d;:]*m$/.test(piece)) {
      kept.push(piece);
      continue;
    }
    module.note("escape codes other than colours are left out, so boxes may not line up");
    const [, count, direction] = /^.\[(\d*)([CD])$/.exec(piece) ?? [];
    for (let left = Math.min(Number(count || 1), MOST_CELLS); direction && left > 0; left--) {
      const last = kept.findLastIndex((each) => [...each].length === 1);
      if (direction === "C") kept.push(" ");
      else if (last >= 0) kept.splice(last, 1);
    }
  }
  return kept.join("");
}

/** Rewrites one of fastfetch's format strings as a template of ours. */
export function translateFormat(format: string, fields: Fields, constants: number, module: Settings): string {
  let lastAutomatic = 0;
  /** For each open condition: whether we can test it, and whether its text is left out. */
  const open: { closer: string; isKept: boolean; isHidden: boolean }[] = [];

  function ourField(name: string): string | undefined {
    const number = /^0*$/.test(name) ? ++lastAutomatic : Number(name);
    const [theirs, ours] = fields[number - 1] ?? fields.find(([known]) => fold(known) === fold(name)) ?? [];
    if (!ours) module.note(`no equivalent for the field {${theirs ?? name}}`);
    return ours;
  }

  function condition(mark: string, name: string): string {
    if (name === "") return open.at(-1)?.closer === `{${mark}}` && open.pop()?.isKept ? `{${mark}}` : "";
    const ours = ourField(name);
    // A field that we lack counts as unset.
    open.push({ closer: `{${mark}}`, isKept: ours !== undefined, isHidden: !ours && mark === "?" });
    return ours ? `{${mark}${ours}}` : "";
  }

  function variable(name: string): string {
    // {$NAME} would be a mistake wherever the variable is unset, as it is at login.
    if (/^[a-z_]\w*$/i.test(name)) return `$(printenv ${name} || true)`;
    if (Number.isInteger(Number(name)) && Number(name) !== 0 && Math.abs(Number(name)) <= constants)
      return `{$${name}}`;
    module.note(`there is no constant {$${name}}`);
    return "";
  }

  function placeholder(body: string): string {
    const [mark, rest] = [body.charAt(0), body.slice(1)];
    if (body === "-") return "{-}";
    if (mark === "?" || mark === "/") return condition(mark, rest);
    if (mark === "$") return variable(rest);
    if (mark === "#") return rest === "" ? "{#}" : colourTag(rest, module);
    const [, name, shape] = /^([\w-]*)([:<>|~].*)?$/.exec(body) ?? [];
    if (name === undefined) return literal(`{${body}}`);
    const ours = ourField(name);
    return ours ? `{${ours}${shape ?? ""}}` : "";
  }

  const isHidden = () => open.some((each) => each.isHidden);
  const template = withoutCursorCodes(format, module).replace(
    /\{\{|\{([^}]*)\}|[^{]+|\{/g,
    (token, body?: string) => {
      const wasHidden = isHidden();
      const ours = body === undefined ? literal(token === "{{" ? "{" : token) : placeholder(body);
      return wasHidden || isHidden() ? "" : ours;
    },
  );
  // The template goes on after this format, so conditions cannot be left open.
  const unclosed = open.filter(
    (each, index) => each.isKept && !open.slice(0, index).some((outer) => outer.isHidden),
  );
  return (
    template +
    unclosed
      .map(({ closer }) => closer)
      .reverse()
      .join("")
  );
}

export function colourTag(colour: string | undefined, module: Settings): string {
  if (!colour) return "";
  const parameters = parseColour(colour);
  if (parameters) return `{#${/^[\w#@;: -]+$/.test(colour) ? colour : parameters}}`;
  module.note(`no equivalent for the colour "${colour}"`);
  return "";
}
