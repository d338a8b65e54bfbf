import type Kleur from "kleur";
import type { Config } from "../config/config.ts";
import type { DisplayOptions } from "../config/display-options.ts";
import type { Environment } from "../host/private-directory.ts";
import { STDERR, STDOUT, terminalAt, write } from "../host/terminal.ts";
import { paintLines } from "../render/ansi.ts";
import { clean, safeJson, withAsciiMarks } from "../render/clean.ts";
import { type Content, toText } from "../render/text.ts";
import type { Arguments } from "./arguments.ts";
import { lacksUnicode } from "./locale.ts";

type Descriptor = typeof STDOUT | typeof STDERR;

export const DEFAULT_WIDTH = 80;
const LEAST_WIDTH = 20;

export function formatOf(args: Arguments): string {
  return args.has("json") ? "json" : (args.value("format") ?? "text");
}

/** Standard output and standard error, and whether they take colour and Unicode. */
export class Output {
  private configuredAscii: boolean | null = null;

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

  /** From here on, a config's own `display.ascii` beats the locale. */
  follow({ ascii }: DisplayOptions): void {
    this.configuredAscii = ascii;
  }

  /** The config with `display.ascii` decided. Other formats than text are for programs, and ignore the locale. */
  settled(config: Config): Config {
    this.follow(config.display);
    return this.format === "text"
      ? { ...config, display: { ...config.display, ascii: this.isAscii } }
      : config;
  }

  get isAscii(): boolean {
    return this.configuredAscii ?? lacksUnicode(this.env);
  }

  /** One of the program's own messages, with marks that the terminal can show. */
  legible(text: string): string {
    return this.isAscii ? withAsciiMarks(text) : text;
  }

  get format(): string {
    return formatOf(this.args);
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
    write(descriptor, this.legible(paintLines(texts, this.takesColour(descriptor, display))));
  }

  /** A file's content, which must be the same in every locale. */
  verbatim(lines: readonly Content[]): void {
    write(
      STDOUT,
      paintLines(
        lines.map((line) => toText(line)),
        this.takesColour(STDOUT),
      ),
    );
  }

  say(...lines: Content[]): void {
    this.lines(STDOUT, lines);
  }

  json(value: unknown): void {
    write(STDOUT, `${safeJson(value)}\n`);
  }

  complain(message: string): void {
    write(STDERR, `${this.palette(STDERR).bold().red("sysstatus:")} ${this.legible(clean(message))}\n`);
  }
}
