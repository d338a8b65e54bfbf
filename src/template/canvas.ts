import { applySgr, PLAIN, type Style } from "../render/style.ts";
import { plainText, type Text, toText, trimEnd } from "../render/text.ts";

/** Collects a template's output, in the style that its tags have set so far. */
export class Canvas {
  readonly lines: Text[] = [[]];
  /** The raw number behind each value that was written, for `$%…%`. */
  readonly numbers: (number | null)[] = [];
  tags = 0;
  presentTags = 0;
  hasUnknown = false;
  isStopped = false;
  private style: Style = PLAIN;
  private endsAtColon = false;

  setStyle(parameters: string, endsAtColon: boolean): void {
    this.style = applySgr(this.style, parameters);
    this.endsAtColon = endsAtColon;
  }

  /** Writes lines whose own styles lie over the current one, which is in force again afterwards. */
  write(lines: readonly Text[]): void {
    for (const [index, line] of lines.entries()) {
      if (index > 0) this.lines.push([]);
      for (const { text, style } of line)
        this.lines.at(-1)?.push({ text, style: applySgr(this.style, style) });
    }
  }

  writeString(text: string, style: Style = PLAIN): void {
    this.write(text.split("\n").map((line) => toText({ text: line, style })));
  }

  /** The template's own text, where a colon ends a colour that `${…}` set. */
  writeProse(text: string): void {
    const colon = this.endsAtColon ? text.indexOf(":") : -1;
    if (colon >= 0) {
      this.writeString(text.slice(0, colon));
      this.setStyle("0", false);
    }
    this.writeString(text.slice(Math.max(0, colon)));
  }

  get text(): string {
    return this.lines.map(plainText).join("\n");
  }

  /** No lines if the result is blank, or every `$<…>` in it was unset. */
  get visibleLines(): Text[] {
    const isBlank = this.lines.every((line) => trimEnd(line).length === 0);
    return isBlank || (this.tags > 0 && this.presentTags === 0) ? [] : this.lines;
  }
}
