import type Kleur from "kleur";
import type { DisplayOptions } from "../config/display-options.ts";
import type { Environment } from "../host/private-directory.ts";
import { STDERR, STDOUT, terminalAt, write } from "../host/terminal.ts";
import { paintLines } from "../render/ansi.ts";
import { clean, safeJson } from "../render/clean.ts";
import { type Content, toText } from "../render/text.ts";
import type { Arguments } from "./arguments.ts";

type Descriptor = typeof STDOUT | typeof STDERR;

const DEFAULT_WIDTH = 80;
const LEAST_WIDTH = 20;

/** Standard output and standard error, and whether each takes colour. */
export class Output {
  constructor(
    private readonly args: Arguments,
    private readonly env: Environment,
  ) {}

  /** A flag beats the config, which beats login mode, the environment and the terminal in turn. */
  takesColour(descriptor: Descriptor, display?: DisplayOptions): boolean {
    const when = this.args.value("colour") ?? "auto";
    if (this.args.value("pipe") === "true") return false;
    if (when !== "auto") return when === "always";
    if (display && display.pipe !== null) return !display.pipe;
    if (descriptor === STDOUT && this.args.has("motd") && !this.args.has("colour")) return true;
    const { FORCE_COLOR, NO_COLOR, TERM } = this.env;
    if (FORCE_COLOR) return !["0", "false"].includes(FORCE_COLOR);
    return !NO_COLOR && TERM !== "dumb" && terminalAt(descriptor) !== null;
  }

  get format(): string {
    return this.args.has("json") ? "json" : (this.args.value("format") ?? "text");
  }

  width(display: DisplayOptions): number {
    // A line for a script or a status bar is not cut unless that is asked for.
    if (this.args.has("line") && !this.args.has("width")) return Infinity;
    if (display.width !== null || this.args.has("motd")) return display.width ?? DEFAULT_WIDTH;
    return Math.max(LEAST_WIDTH, terminalAt(STDOUT)?.columns || Number(this.env.COLUMNS) || DEFAULT_WIDTH);
  }

  /** Colours for the program's own messages. */
  palette(descriptor: Descriptor): typeof Kleur {
    // Loading kleur sets up process.stdout, which a banner can do without.
    const kleur: typeof Kleur = require("kleur");
    kleur.enabled = this.takesColour(descriptor);
    return kleur;
  }

  lines(descriptor: Descriptor, lines: readonly Content[], display?: DisplayOptions): void {
    const texts = lines.map((line) => toText(line));
    write(descriptor, paintLines(texts, this.takesColour(descriptor, display)));
  }

  say(...lines: Content[]): void {
    this.lines(STDOUT, lines);
  }

  json(value: unknown): void {
    write(STDOUT, `${safeJson(value)}\n`);
  }

  complain(message: string): void {
    write(STDERR, `${this.palette(STDERR).bold().red("sysstatus:")} ${clean(message)}\n`);
  }
}
