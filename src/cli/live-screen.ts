import { orNull } from "../host/errors.ts";
import { STDOUT, write } from "../host/terminal.ts";
import { enterModes, leaveModes, redraw, type TerminalMode } from "../render/screen.ts";
import type { Text } from "../render/text.ts";

const MODES: TerminalMode[] = ["alternateScreen", "hiddenCursor", "noLineWrap"];
const KEYS = { quit: "q", interrupt: "\x03", suspend: "\x1a" };

/** A terminal that is redrawn in place. It is given back as it was, however the process ends. */
export class LiveScreen {
  private draw: () => Text[] = () => [];
  private readonly keyboard = process.stdin.isTTY ? process.stdin : null;

  constructor(
    private readonly terminal: NodeJS.WriteStream,
    private readonly colour: boolean,
  ) {
    process.on("exit", () => this.leave());
    process.on("SIGTSTP", () => this.suspend());
    process.on("SIGCONT", () => this.enter());
    terminal.on("resize", () => this.paint());
    this.keyboard?.on("data", (keys) => this.press(keys.toString())).on("error", () => process.exit(1));
    this.enter();
  }

  /** `draw` is called again whenever the terminal's size changes. */
  show(draw: () => Text[]): void {
    this.draw = draw;
    this.paint();
  }

  private paint(): void {
    write(STDOUT, redraw(this.draw(), this.terminal, this.colour));
  }

  private press(keys: string): void {
    if (keys.includes(KEYS.quit)) process.exit(0);
    if (keys.includes(KEYS.interrupt)) process.exit(130);
    if (keys.includes(KEYS.suspend)) this.suspend();
  }

  private suspend(): void {
    this.leave();
    process.kill(process.pid, "SIGSTOP");
  }

  private enter(): void {
    this.keyboard?.setRawMode(true);
    write(STDOUT, enterModes(MODES));
    this.paint();
  }

  private leave(): void {
    // After a hang-up there is no terminal left to restore.
    orNull(() => write(STDOUT, leaveModes(MODES)) && this.keyboard?.setRawMode(false));
  }
}
