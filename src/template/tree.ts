import type { Alignment } from "../render/text.ts";

export const MAX_TEMPLATE_LENGTH = 10_000;
export const MAX_NESTING = 32;
export const MAX_FIELD_WIDTH = 1000;
export const MAX_PRECISION = 20;

/** A stretch of the template, which is printed as typed if it turns out to be wrong. */
export interface Source {
  source: string;
  offset: number;
}

export interface Reference {
  /** A field's name, an argument's number, or empty for the next argument. */
  name: string;
  /** What stood in parentheses, as in `disk(/home).used(GiB)`. */
  arguments: string[];
  /** The member or the reducer after `@`. */
  selector: string | null;
  /** What `#prefix` divides by. */
  divisor: number | null;
}

export type Operator =
  | { kind: "slice"; start: number; end: number | null }
  | { kind: "pad"; width: number; alignment: Alignment; ellipsis: boolean }
  | { kind: "shorten"; width: number }
  /** `:N`, which cuts text and widens a number. */
  | { kind: "width"; width: number | null }
  /** `side` is where the fill goes. */
  | { kind: "fill"; fill: string | null; side: Alignment; width: number | null; precision: number | null };

export interface FieldNode extends Source {
  kind: "field";
  reference: Reference;
  operator: Operator | null;
  /** Written as `$<…>`. A line whose tags are all unset is hidden. */
  isTag: boolean;
}

/** Shell code, and the fields whose values it reads from variables. */
export interface CommandNode {
  kind: "command";
  script: string;
  values: { variable: string; field: FieldNode; isArithmetic: boolean }[];
}

export type TemplateNode =
  | { kind: "text"; text: string }
  | ({ kind: "bad"; problem: string } & Source)
  /** `spec` is in the config's colour grammar. A colour from `${…}` ends at the next colon. */
  | { kind: "style"; spec: string; endsAtColon: boolean }
  | { kind: "logo-style"; index: number }
  | { kind: "literal"; text: string; spec: string }
  | FieldNode
  | ({ kind: "variable"; name: string } & Source)
  | ({ kind: "when"; reference: Reference; negated: boolean; body: TemplateNode[]; closer: string } & Source)
  | { kind: "stop" }
  | CommandNode
  | {
      kind: "compare";
      left: TemplateNode[];
      right: TemplateNode[];
      same: TemplateNode[];
      different: TemplateNode[];
    }
  | { kind: "percent"; part: TemplateNode[]; whole: TemplateNode[]; inverted: boolean };

export function childrenOf(node: TemplateNode): TemplateNode[] {
  switch (node.kind) {
    case "when":
      return node.body;
    case "compare":
      return [...node.left, ...node.right, ...node.same, ...node.different];
    case "percent":
      return [...node.part, ...node.whole];
    case "command":
      return node.values.map(({ field }) => field);
    default:
      return [];
  }
}
