/** Something that could not be carried over as it was. */
export interface Note {
  line: number | null;
  message: string;
}

export type Entry = string | Record<string, unknown>;

/** What is wrong with a config of ours, as `--check` would say it. */
export type Checker = (config: object) => Promise<string[]>;

/** The other tool's config cannot be read at all. */
export class ImportError extends Error {
  constructor(
    message: string,
    readonly line: number | null = null,
  ) {
    super(message);
  }
}

/** One part of the other tool's config: what it became, and what was lost on the way. */
export interface Part {
  name: string;
  line: number | null;
  entries: Entry[];
  notes: Note[];
}

/** Our config in the making. */
export interface Draft {
  tool: string;
  /** Notes on the file as a whole. */
  notes: Note[];
  /** The top-level keys other than `layout`. */
  options: Record<string, unknown>;
  parts: Part[];
}

export const lineAt = (text: string, offset: number) => text.slice(0, offset).split("\n").length;
