import { isRecord } from "../util/lists.ts";
import type { Note } from "./draft.ts";

export function isTable(value: unknown): value is Record<string, unknown> {
  return isRecord(value) && !(value instanceof Date);
}

/** The tools differ in case, and in dashes or underscores. */
export const fold = (name: string) => name.toLowerCase().replace(/[-_]/g, "");

/** A group of the other tool's keys. It remembers which were taken, so that none is dropped in silence. */
export class Settings {
  private readonly left: [key: string, value: unknown][];

  constructor(
    readonly name: string,
    readonly line: number | null,
    values: Iterable<[string, unknown]>,
    readonly notes: Note[] = [],
  ) {
    this.left = [...values];
  }

  note(message: string): void {
    const note = { line: this.line, message: `${this.name}: ${message}` };
    if (!this.notes.some((other) => other.line === note.line && other.message === note.message))
      this.notes.push(note);
  }

  /** Of a key that is given twice the last counts, and the first is left over. */
  take(key: string): unknown {
    const index = this.left.findLastIndex(([name]) => fold(name) === fold(key));
    return index < 0 ? undefined : this.left.splice(index, 1)[0]?.[1];
  }

  private typed<Value>(key: string, expected: string, fits: (value: unknown) => boolean): Value | undefined {
    const value = this.take(key) ?? undefined;
    if (value === undefined || fits(value)) return value as Value | undefined;
    this.note(`"${key}" is left out, because it should be ${expected}`);
    return undefined;
  }

  text(key: string): string | undefined {
    return this.typed(key, "text", (value) => typeof value === "string");
  }

  number(key: string): number | undefined {
    return this.typed(key, "a number of 0 or more", (value) => Number.isFinite(value) && Number(value) >= 0);
  }

  flag(key: string): boolean | undefined {
    return this.typed(key, "true or false", (value) => typeof value === "boolean");
  }

  choice<Name extends string>(key: string, names: readonly Name[]): Name | undefined {
    const find = (value: unknown) =>
      names.find((name) => typeof value === "string" && fold(name) === fold(value));
    return find(this.typed(key, `one of ${names.join(", ")}`, (value) => find(value) !== undefined));
  }

  table(key: string): Record<string, unknown> {
    return this.typed<Record<string, unknown>>(key, "a group of keys", isTable) ?? {};
  }

  /** Text without which the group means nothing. */
  required(key: string): string | undefined {
    const value = this.text(key);
    if (!value) this.note(`left out, because it has no "${key}"`);
    return value || undefined;
  }

  /** Names the keys that nobody took. */
  finish(): void {
    const keys = this.left.splice(0).map(([key]) => `"${key}"`);
    if (keys.length > 0) this.note(`no equivalent for ${keys.join(", ")}`);
  }
}
