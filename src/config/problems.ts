import type { Node } from "jsonc-parser";

export interface Problem {
  /** An error stops the config from being used. A warning fails only `--check`. */
  level: "error" | "warning";
  message: string;
  /** Where in the text the problem starts. */
  offset: number;
  length: number;
}

/** A template in the config. */
export interface TemplateSite {
  node: Node;
  /** A layout line, a section's or a row's format, shell code, or other text. */
  use: "line" | "format" | "row" | "script" | "text";
  section: string | null;
  /** For a row's format, the row. */
  row?: string;
}

const MOST_PER_LEVEL = 20;

/** Gathers what is wrong with a config, so that one run reports it all. */
export class Problems {
  readonly all: Problem[] = [];

  readonly templates: TemplateSite[] = [];
  /** The file that is being read adds to the names and lists beneath it, rather than starting afresh. */
  merges = false;
  private section: string | null = null;

  /** Runs `read`, and takes the templates that it meets to belong to `section`. */
  inSection<Value>(section: string, read: () => Value): Value {
    this.section = section;
    const value = read();
    this.section = null;
    return value;
  }

  noteTemplate(node: Node, use: TemplateSite["use"]): void {
    this.templates.push({ node, use, section: this.section });
  }

  /** A message that is costly to word can be passed as a function. */
  add(
    level: Problem["level"],
    { offset, length }: Pick<Node, "offset" | "length">,
    message: string | (() => string),
  ): void {
    if (this.all.filter((problem) => problem.level === level).length >= MOST_PER_LEVEL) return;
    this.all.push({ level, offset, length, message: typeof message === "string" ? message : message() });
  }

  get errors(): Problem[] {
    return this.all.filter((problem) => problem.level === "error");
  }
}
