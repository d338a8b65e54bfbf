import type { Node } from "./parse.ts";
import type { Problems, TemplateSite } from "./problems.ts";
import { foldName, suggestion } from "./spelling.ts";

type JsonSchema = Record<string, unknown>;

/**
 * One declaration of a config option, from which its type, default, validation, JSON Schema and docs all
 * come. It reads the syntax tree rather than plain values, so that every mistake has a position.
 */
export interface Option<Value> {
  description: string;
  /** What a value must be, worded to follow "expected". */
  expected: string;
  fallback: Value;
  /** Reports what is wrong and returns `base` in its place. */
  read(node: Node, problems: Problems, base: Value): Value;
  /** Checks a section's options that are about to be shown, once the layout's overrides are in. */
  validate?(value: Value, node: Node, problems: Problems): void;
  schema(): JsonSchema;
  /** A value in the form that the config has, where that differs. */
  write?(value: Value): unknown;
  /** The options nested in this one. */
  fields?: Fields;
  /** The option that each value of this map or list follows. */
  entry?: Option<unknown>;
  /** Left out of the commented default config. */
  rare?: boolean;
  /** Keys that may stand in this one's place, in the object that holds it. */
  shortForm?(): ShortForm;
}

export interface ShortForm {
  fields: Fields;
  /** Other names for those keys. */
  aliases: Record<string, string>;
  /** The holding object's values that the given keys come to. */
  expand(given: Record<string, Node>, values: object, problems: Problems): object;
}

export type Fields = Record<string, Option<unknown>>;
export type ValueOf<Declared> = Declared extends Option<infer Value> ? Value : never;
export type ValuesOf<Declared extends Fields> = { [Name in keyof Declared]: ValueOf<Declared[Name]> };

function describeNode(node: Node): string {
  if (node.type === "object") return "an object";
  if (node.type === "array") return "a list";
  const text = node.type === "string" ? JSON.stringify(node.value) : String(node.value);
  return text.length > 40 ? `${text.slice(0, 39)}…` : text;
}

export function rejectValue(node: Node, problems: Problems, expected: string, spellings?: readonly string[]) {
  problems.add("error", node, () => {
    const hint = spellings && node.type === "string" ? suggestion(node.value, spellings) : "";
    const wanted = expected === "text" ? 'text in double quotes, or "" for none' : expected;
    return `expected ${wanted}, found ${describeNode(node)}${hint}`;
  });
}

export function written<Value>(option: Option<Value>, value: Value): unknown {
  return option.write ? option.write(value) : value;
}

export function schemaOf(option: Option<unknown>): JsonSchema {
  const showsDefault = !option.fields && option.fallback !== undefined;
  return {
    ...(option.description ? { description: option.description } : {}),
    ...option.schema(),
    ...(showsDefault ? { default: option.fallback } : {}),
  };
}

interface Scalar<Value> {
  expected: string;
  schema: JsonSchema;
  /** Undefined if the node is not acceptable. */
  convert(node: Node): Value | undefined;
  spellings?: readonly string[];
}

export function scalar<Value>(description: string, fallback: Value, kind: Scalar<Value>): Option<Value> {
  return {
    description,
    fallback,
    expected: kind.expected,
    schema: () => kind.schema,
    read(node, problems, base) {
      const value = kind.convert(node);
      if (value === undefined) rejectValue(node, problems, kind.expected, kind.spellings);
      return value === undefined ? base : value;
    },
  };
}

const SWITCH_WORDS = ["true", "false", "yes", "no", "on", "off"];

export const SWITCH_SCHEMA = { enum: [true, false, ...SWITCH_WORDS] };

/** True or false, also as a word in quotes. */
export function switchOf({ type, value }: Node): boolean | undefined {
  if (type === "boolean") return value;
  const index = type === "string" ? SWITCH_WORDS.indexOf(value.toLowerCase()) : -1;
  return index < 0 ? undefined : index % 2 === 0;
}

export function flag(description: string, fallback: boolean): Option<boolean> {
  return scalar(description, fallback, {
    expected: "true or false",
    schema: SWITCH_SCHEMA,
    convert: switchOf,
  });
}

const TEXT: Scalar<string> = {
  expected: "text",
  schema: { type: "string" },
  convert: (node) => (node.type === "string" ? node.value : undefined),
};

export function text(description: string, fallback = ""): Option<string> {
  return scalar(description, fallback, TEXT);
}

export function integer(description: string, fallback: number, minimum: number, maximum = Infinity) {
  const isBounded = maximum !== Infinity;
  return scalar<number>(description, fallback, {
    expected: `a whole number${isBounded ? ` from ${minimum} to ${maximum}` : `, ${minimum} or more`}`,
    schema: { type: ["integer", "string"], pattern: "^\\d+$", minimum, ...(isBounded ? { maximum } : {}) },
    convert(node) {
      const value = node.type === "string" && /^\d+$/.test(node.value) ? Number(node.value) : node.value;
      return Number.isInteger(value) && value >= minimum && value <= maximum ? value : undefined;
    },
  });
}

export function choice<const Name extends string>(
  description: string,
  fallback: NoInfer<Name>,
  names: readonly Name[],
  aliases: Record<string, NoInfer<Name>> = {},
): Option<Name> {
  const spellings = [...names.map((name) => [name, name] as const), ...Object.entries(aliases)];
  return scalar(description, fallback, {
    expected: `one of ${names.map((name) => `"${name}"`).join(", ")}`,
    schema: { enum: spellings.map(([spelling]) => spelling) },
    spellings: names,
    convert: (node) =>
      node.type === "string"
        ? spellings.find(([spelling]) => foldName(spelling) === foldName(node.value.trim()))?.[1]
        : undefined,
  });
}

/** In a list of a file that is laid over others, this stands for what they have there. */
export const REST = "...";

/** A lone item stands for a list of one. */
export function list<Item>(description: string, item: Option<Item>, fallback: Item[] = []): Option<Item[]> {
  return {
    description,
    fallback,
    expected: "a list",
    entry: item,
    schema: () => ({ type: ["array", "string", ...(item.fields ? ["object"] : [])], items: item.schema() }),
    read(node, problems, base) {
      if (node.type === "array")
        return (node.children ?? []).flatMap((child) =>
          problems.merges && child.value === REST && typeof item.fallback === "string"
            ? base
            : [item.read(child, problems, item.fallback)],
        );
      // An empty prefix or pattern would match everything.
      const isItem = node.type === "string" ? node.value !== "" : node.type === "object" && item.fields;
      if (isItem) return [item.read(node, problems, item.fallback)];
      rejectValue(node, problems, "a list in square brackets, or [] for none");
      return base;
    },
  };
}

/** Lets an option be null. It is null by default, unless `fallback` says otherwise. */
export function nullable<Value>(option: Option<Value>, fallback: Value | null = null): Option<Value | null> {
  return {
    ...option,
    fallback,
    schema: () => ({ anyOf: [option.schema(), { type: "null" }] }),
    read: (node, problems, base) =>
      node.type === "null" ? null : option.read(node, problems, base ?? option.fallback),
  };
}

/** As `nullable`, for a group of options that is on or off as a whole: true is its defaults, and false is null. */
export function onOrOff<Value extends object>(
  option: Option<Value>,
  fallback: Value | null = null,
): Option<Value | null> {
  const orNull = nullable(option, fallback);
  return {
    ...orNull,
    schema: () => ({ anyOf: [option.schema(), { type: "null" }, SWITCH_SCHEMA] }),
    read(node, problems, base) {
      const isOn = switchOf(node);
      if (isOn === undefined) return orNull.read(node, problems, base);
      return isOn ? { ...(base ?? option.fallback) } : null;
    },
  };
}

/** Adds a check or an adjustment that needs the whole value. */
export function refined<Value>(
  option: Option<Value>,
  refine: (value: Value, node: Node, problems: Problems) => Value,
): Option<Value> {
  return {
    ...option,
    read(node, problems, base) {
      const errorsBefore = problems.errors.length;
      const value = option.read(node, problems, base);
      return problems.errors.length === errorsBefore ? refine(value, node, problems) : value;
    },
  };
}

export function rare<Value>(option: Option<Value>): Option<Value> {
  return { ...option, rare: true };
}

/** An object that also takes a shorthand, such as one colour for a group of colours. */
export function withShorthand<Value, Short>(
  option: Option<Value>,
  shorthand: Option<Short>,
  expand: (short: Short, base: Value) => Value,
): Option<Value> {
  return {
    ...option,
    schema: () => ({ anyOf: [option.schema(), shorthand.schema()] }),
    read: (node, problems, base) =>
      node.type === "object"
        ? option.read(node, problems, base)
        : expand(shorthand.read(node, problems, shorthand.fallback), base),
  };
}

/** Text that is a template. Its place is noted, so that `--check` can look into it without every run having to. */
export function template(description: string, use: TemplateSite["use"]): Option<string> {
  return refined(text(description), (value, node, problems) => {
    problems.noteTemplate(node, use);
    return value;
  });
}
