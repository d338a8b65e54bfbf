import { parseColour } from "../render/colour.ts";
import { parseColourTag } from "./parse-colour-tag.ts";
import { commandLength, parseCommandTag, parseFieldTag } from "./parse-command.ts";
import { LITERAL_OPENER, parseLiteral } from "./parse-literal.ts";
import { parseOperator, parseReference } from "./parse-reference.ts";
import { MAX_NESTING, MAX_TEMPLATE_LENGTH, type TemplateNode } from "./tree.ts";

const ESCAPABLE = "${}[]()<>&%,\\";

class TooDeep extends Error {}

class Parser {
  private at = 0;
  private depth = 0;
  /** Openers that turned out to have no closer. Trying each once keeps backtracking cheap. */
  private readonly unclosed = new Set<number>();

  constructor(
    private readonly template: string,
    private readonly colourAliases: Record<string, string>,
  ) {}

  /** Parses up to, but not including, any of `closers` or the end. */
  nodesUntil(...closers: string[]): TemplateNode[] {
    if (this.depth++ > MAX_NESTING) throw new TooDeep();
    const nodes: TemplateNode[] = [];
    while (this.at < this.template.length && !closers.some((closer) => this.sees(closer))) {
      for (const node of [this.next()].flat()) {
        const previous = nodes.at(-1);
        if (node.kind === "text" && previous?.kind === "text") previous.text += node.text;
        else nodes.push(node);
      }
    }
    this.depth--;
    return nodes;
  }

  private sees(text: string, ahead = 0): boolean {
    return this.template.startsWith(text, this.at + ahead);
  }

  private take(length: number): string {
    this.at += length;
    return this.template.slice(this.at - length, this.at);
  }

  private skip(text: string): boolean {
    return this.sees(text) && this.take(text.length) !== "";
  }

  private bad(length: number, problem: string): TemplateNode {
    return { kind: "bad", offset: this.at, source: this.take(length), problem };
  }

  private next(): TemplateNode | TemplateNode[] {
    const following = this.template[this.at + 1];
    if (this.sees("\\") && following && ESCAPABLE.includes(following))
      return { kind: "text", text: this.take(2).slice(1) };
    if (this.sees(LITERAL_OPENER)) {
      const { nodes, end } = parseLiteral(this.template, this.at);
      this.at = end;
      return nodes;
    }
    if (this.sees("$<")) return this.fieldTag();
    if (this.sees("${")) return this.colourTag();
    if (this.sees("$(")) return this.command();
    if (this.sees("$[")) return this.comparison();
    if ((this.sees("$%") && !this.sees(LITERAL_OPENER, 1)) || this.sees("$!%")) return this.percentage();
    if (this.skip("{{")) return { kind: "text", text: "{" };
    if (this.sees("{")) return this.placeholder();
    return this.rawColour() ?? { kind: "text", text: this.take(1) };
  }

  /** A real colour code in the template's own text, as in a config made for another tool. */
  private rawColour(): TemplateNode | null {
    const match =
      this.template.charCodeAt(this.at) === 27 ? /^.\[([\d;:]*)m/.exec(this.template.slice(this.at)) : null;
    if (match) this.take(match[0].length);
    return match && { kind: "style", spec: match[1] || "0", endsAtColon: false };
  }

  private fieldTag(): TemplateNode {
    const node = parseFieldTag(this.template, this.at);
    if (node) this.take(node.source.length);
    return node ?? this.bad(2, 'expected a field\'s name and ">", as in $<os.name>');
  }

  private colourTag(): TemplateNode {
    const end = this.template.indexOf("}", this.at);
    const node = end < 0 ? null : parseColourTag(this.template.slice(this.at + 2, end), this.colourAliases);
    if (node) this.at = end + 1;
    return node ?? { kind: "text", text: this.take(1) };
  }

  private command(): TemplateNode {
    const start = this.at + 2;
    const length = commandLength(this.template.slice(start));
    if (length === null) return this.bad(2, 'expected ")" to end this command');
    this.take(length + 3);
    return parseCommandTag(this.template.slice(start, start + length), start);
  }

  /** The parts of a tag, each ended by its separator; null, with nothing consumed, if one is missing. */
  private parts(openerLength: number, separators: string[]): TemplateNode[][] | null {
    const start = this.at;
    if (this.unclosed.has(start)) return null;
    this.take(openerLength);
    const parts: TemplateNode[][] = [];
    for (const separator of separators) {
      parts.push(this.nodesUntil(separator, ...separators.slice(-1)));
      if (this.skip(separator)) continue;
      this.unclosed.add(start);
      this.at = start;
      return null;
    }
    return parts;
  }

  private comparison(): TemplateNode {
    const [left, right = [], same = [], different = []] = this.parts(2, [",", ",", ",", "]"]) ?? [];
    return left
      ? { kind: "compare", left, right, same, different }
      : this.bad(2, "expected $[a,b,then,else]");
  }

  private percentage(): TemplateNode {
    const inverted = this.sees("$!%") || this.sees("$%!");
    const length = inverted ? 3 : 2;
    const [part, whole = []] = this.parts(length, [",", "%"]) ?? [];
    return part ? { kind: "percent", part, whole, inverted } : this.bad(length, "expected $%part,whole%");
  }

  private placeholder(): TemplateNode {
    const offset = this.at;
    // A quoted selector may hold a brace.
    const source = /^\{(?:[^}"]*@"[^"]*")?[^}]*\}/.exec(this.template.slice(offset))?.[0];
    if (!source) return this.bad(1, 'expected "}"; write {{ for a brace itself');
    const node = this.placeholderNode(source.slice(1, -1), source);
    if (typeof node === "string") return this.bad(source.length, node);
    this.take(source.length);
    if (node.kind !== "when") return node;
    const closer = node.negated ? "{/}" : "{?}";
    const body = this.nodesUntil(closer);
    return { ...node, body, closer: this.skip(closer) ? closer : "" };
  }

  /** The node, or what is wrong. */
  private placeholderNode(body: string, source: string): TemplateNode | string {
    const place = { source, offset: this.at };
    const [mark, rest] = [body.charAt(0), body.slice(1)];
    if (body === "-") return { kind: "stop" };
    if (mark === "#") {
      return rest === "" || parseColour(rest)
        ? { kind: "style", spec: rest || "0", endsAtColon: false }
        : `"${rest}" is not a colour`;
    }
    if (mark === "$") return { kind: "variable", name: rest, ...place };
    const isCondition = mark === "?" || mark === "/";
    if (isCondition && rest === "") return `${source} closes nothing`;
    const parsed = parseReference(isCondition ? rest : body);
    if (!parsed || (isCondition && parsed.rest !== "") || /^[^:<>|~]/.test(parsed.rest)) {
      return "expected a field's name; write {{ for a brace itself";
    }
    const { reference } = parsed;
    if (isCondition)
      return { kind: "when", reference, negated: mark === "/", body: [], closer: "", ...place };
    const operator = parsed.rest === "" ? null : parseOperator(parsed.rest);
    return typeof operator === "string"
      ? operator
      : { kind: "field", reference, operator, isTag: false, ...place };
  }
}

/** Never fails: whatever is wrong becomes a node that prints its own source. */
export function parseTemplate(template: string, colourAliases: Record<string, string> = {}): TemplateNode[] {
  const refused = (problem: string): TemplateNode[] => [
    { kind: "bad", source: template, offset: 0, problem },
  ];
  if (template.length > MAX_TEMPLATE_LENGTH)
    return refused(`a template is at most ${MAX_TEMPLATE_LENGTH} characters long`);
  try {
    return new Parser(template, colourAliases).nodesUntil();
  } catch (error) {
    if (error instanceof TooDeep) return refused(`a template nests at most ${MAX_NESTING} deep`);
    throw error;
  }
}
