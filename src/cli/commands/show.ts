import { inTextOrder } from "../../config/layout.ts";
import { FORMATS } from "../../formats/index.ts";
import { panelsIn, panelsOf, reportParts } from "../../formats/text.ts";
import type { Host } from "../../host/host.ts";
import { STDOUT, write } from "../../host/terminal.ts";
import { paintLines } from "../../render/ansi.ts";
import type { Panel } from "../../render/blocks.ts";
import { drawPage, isSettled } from "../../render/page.ts";
import { enterModes, leaveModes, type TerminalMode } from "../../render/screen.ts";
import type { Text } from "../../render/text.ts";
import { collectReport } from "../../report/collect.ts";
import { Collection } from "../../report/collection.ts";
import { type Report, type SectionResult, showsVerdict } from "../../report/report.ts";
import type { Arguments } from "../arguments.ts";
import { COULD_NOT_TELL, exitStatus } from "../exit-status.ts";
import { reportFor } from "../report-for.ts";
import { type Session, timeLeft } from "../session.ts";
import { type Prepared, prepare } from "../settings.ts";

/** Switches terminal modes on. They go off again when the function returned is called, or the process ends. */
function useModes(modes: TerminalMode[]): () => void {
  if (modes.length === 0) return () => {};
  const restore = () => {
    process.off("exit", restore);
    write(STDOUT, leaveModes(modes));
  };
  process.on("exit", restore);
  write(STDOUT, enterModes(modes));
  return restore;
}

/** A login's banner is root's view, whoever reads it. */
function whyCommand(host: Host, args: Arguments): string {
  const needsSudo = (args.has("motd") || host.env.SUDO_USER) && host.findProgram("sudo");
  return `${needsSudo ? "sudo " : ""}sysstatus why`;
}

async function printText({ args, output }: Session, { host, config, notices }: Prepared): Promise<Report> {
  const { display } = config;
  const colour = output.takesColour(STDOUT, display);
  const width = output.width(display);
  let printed = 0;
  const print = (page: Text[]) => {
    write(STDOUT, paintLines(page.slice(printed), colour));
    printed = page.length;
  };
  const modes: TerminalMode[] = [];
  if (colour && display.hideCursor) modes.push("hiddenCursor");
  if (colour && display.disableLinewrap) modes.push("noLineWrap");
  const restore = useModes(modes);

  const started = new Collection(host, config).start();
  const coming = inTextOrder(
    config.layout.map((entry, index) => ({ ...entry, result: started[index] as Promise<SectionResult> })),
    config,
  );
  const ready: Panel[] = [];
  for (const entry of display.noBuffer ? coming : []) {
    // Alerts that end the banner are fitted to the screen before they are printed.
    if (entry === coming.at(-1) && showsVerdict(entry)) break;
    ready.push(...(await panelsOf(await entry.result, { display, now: host.now() })));
    if (isSettled(ready)) print(drawPage(ready, display, width));
  }
  const report = await collectReport(host, config, started, args.has("exit-status"));
  const parts = [...(await reportParts(report, config, width)), { panels: notices }];
  if (report.alerts.length > 0) {
    const { drawWithEnding } = await import("../../formats/ending.ts");
    print(await drawWithEnding(report, parts, config, whyCommand(host, args), width));
  } else print(drawPage(panelsIn(parts), display, width));
  restore();
  return report;
}

export async function run(session: Session): Promise<number> {
  const prepared = await prepare(session);
  const givesVerdict = session.args.has("exit-status") || session.output.format === "nagios";
  if (!prepared) return givesVerdict ? COULD_NOT_TELL : 2;
  prepared.host.resetDeadline(timeLeft(prepared.config.timeout_ms));
  const { host, config } = prepared;
  const { format } = session.output;
  const loadFormat = FORMATS[format];
  const report = await (loadFormat ? reportFor(format, host, config) : printText(session, prepared));
  if (loadFormat) write(STDOUT, await (await loadFormat()).format(report, config, false, host));
  session.features.push(format, ...report.results.map(({ section, status }) => `${section}:${status}`));
  return givesVerdict ? exitStatus(report) : 0;
}
