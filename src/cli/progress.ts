import { STDERR, terminalAt, write } from "../host/terminal.ts";
import { cutToFit } from "../render/cut.ts";
import { statusLine } from "../render/screen.ts";
import { DIM } from "../render/style.ts";
import { styled, toText } from "../render/text.ts";
import type { Session } from "./session.ts";

const REDRAW_MS = 250;

/** Waits for `work`. Meanwhile a terminal shows what `describe` says, on a line that is wiped at the end. */
export async function withProgress<Result>(
  { env, output }: Session,
  describe: () => string,
  work: Promise<Result>,
): Promise<Result> {
  const terminal = env.TERM === "dumb" ? null : terminalAt(STDERR);
  if (!terminal) return work;
  let isDrawn = false;
  const timer = setInterval(() => {
    const line = cutToFit(
      toText(styled(output.legible(describe()), DIM)),
      (terminal.columns || 80) - 1,
      "...",
    );
    isDrawn = write(STDERR, statusLine(line, output.takesColour(STDERR)));
  }, REDRAW_MS);
  try {
    return await work;
  } finally {
    clearInterval(timer);
    if (isDrawn) write(STDERR, statusLine([], false));
  }
}
