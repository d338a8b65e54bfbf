import { describeError, TimedOut } from "../host/errors.ts";

/** The figures and names behind a line, for the JSON. Keys are in snake case. */
export type Facts = Record<string, string | number | boolean | null>;

export type Line =
  | { kind: "text"; text: string; facts?: Facts }
  | { kind: "row"; figure: string; text: string; facts?: Facts }
  | { kind: "log"; time: number | null; text: string };

/** What has been found out about one alert. All text may be outside text: it is cleaned when it is shown. */
export class Notes {
  readonly lines: Line[] = [];
  readonly rootWouldAdd = new Set<string>();
  /** Why the evidence is not complete. */
  readonly gaps = new Set<string>();
  /** A sharper command than the alert's own. Names in it go through `shellWord`. */
  next: string | null = null;
  /** A few words on long work, which a terminal shows meanwhile. */
  progress: string | null = null;

  /** A whole sentence, or a heading that ends in a colon. */
  say(text: string, facts?: Facts): void {
    this.lines.push({ kind: "text", text, ...(facts && { facts }) });
  }

  /** An entry of a list. The figures of neighbouring rows are aligned to the right; a figure may be empty. */
  row(figure: string, text: string, facts?: Facts): void {
    this.lines.push({ kind: "row", figure, text, ...(facts && { facts }) });
  }

  /** A line from a log, with its time in milliseconds since the epoch. */
  log(time: number | null, text: string): void {
    this.lines.push({ kind: "log", time, text });
  }

  /** Ends the sentence "With sudo, this would also show …". */
  needsRoot(what: string): void {
    this.rootWouldAdd.add(what);
  }

  /** Takes one step whose failure should not cost the steps after it. `what` is a noun, such as "the journal". */
  async attempt<Result>(what: string, step: () => Promise<Result> | Result): Promise<Result | null> {
    try {
      return await step();
    } catch (error) {
      const cause = error instanceof TimedOut ? "no answer in time" : describeError(error);
      this.gaps.add(`${what} could not be read: ${cause}`);
      return null;
    }
  }
}
