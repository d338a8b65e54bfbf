/** A "document" is a here-document, and a "literal" one has a quoted end word. */
export type Context = "(" | "arithmetic" | '"' | "'" | "`" | "document" | "literal";

interface HereDocument {
  context: "document" | "literal";
  /** Finds the line that ends it. */
  ending: RegExp;
}

const HERE_OPERATOR = /^(<<(-?)[ \t]*)(\\|(['"])?)([\w.-]+)\4(?=[\s;&|<>)])/;

/** Follows the shell's quotes, parentheses and here-documents through a script. */
export class ShellReader {
  readonly open: Context[] = [];
  at = 0;
  /** Those whose text begins on the next line. */
  private readonly announced: HereDocument[] = [];
  private readonly entered: { end: number; after: number; depth: number }[] = [];

  constructor(private readonly script: string) {}

  /**
   * Moves past one character, escape or operator, and returns the code for it; null for a `)` that closes nothing.
   * A literal here-document comes back as a plain one with its text escaped, so that it can hold a variable.
   */
  advance(): string | null {
    const start = this.at;
    const inner = this.open.at(-1);
    const document = this.entered.at(-1);
    if (document && start >= document.end) {
      this.entered.pop();
      this.open.length = document.depth;
      this.at = Math.max(start, document.after);
    } else if (inner === "literal") {
      return this.script.charAt(this.at++).replace(/[\\$`]/, "\\$&");
    } else if (inner === undefined || inner === "(" || inner === "`") {
      const operator = this.announceDocument();
      if (operator !== null) return operator;
      if (!this.step(inner)) return null;
      if (this.script[start] === "\n") this.enterDocument();
    } else {
      this.step(inner);
    }
    return this.script.slice(start, this.at);
  }

  private step(inner: Context | undefined): boolean {
    const character = this.script.charAt(this.at++);
    const opensSubstitution = character === "$" && this.script[this.at] === "(";
    if (inner === character && character !== "(") this.open.pop();
    else if (inner === "'") return true;
    else if (character === "\\") this.at++;
    else if (opensSubstitution) this.open.push(this.script[++this.at] === "(" ? "arithmetic" : "(");
    else if (character === "`") this.open.push("`");
    else if (inner === '"' || inner === "document") return true;
    else if (character === '"' || character === "'") this.open.push(character);
    else if (character === "(") this.open.push(inner === "arithmetic" ? inner : "(");
    else if (character === ")") return this.open.pop() !== undefined;
    return true;
  }

  private announceDocument(): string | null {
    if (!this.script.startsWith("<<", this.at) || this.script[this.at - 1] === "<") return null;
    const match = HERE_OPERATOR.exec(this.script.slice(this.at));
    if (!match) return null;
    const [whole, operator, dash, quote, , word = ""] = match;
    // The template's own parenthesis may follow the end word at once.
    const ending = new RegExp(`^${dash ? "\\t*" : ""}${word.replaceAll(".", "\\.")}(?=\\)|$)`, "m");
    if (!ending.test(this.script.slice(this.at))) return null;
    this.announced.push({ context: quote ? "literal" : "document", ending });
    this.at += whole.length;
    return operator + word;
  }

  private enterDocument(): void {
    const document = this.announced.shift();
    const match = document?.ending.exec(this.script.slice(this.at));
    if (!document || !match) return;
    const end = this.at + match.index;
    this.entered.push({ end, after: end + match[0].length, depth: this.open.length });
    this.open.push(document.context);
  }
}
