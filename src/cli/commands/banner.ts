import { STDOUT, write } from "../../host/terminal.ts";
import { paintLines } from "../../render/ansi.ts";
import type { Panel } from "../../render/blocks.ts";
import { safeJson } from "../../render/clean.ts";
import { drawPage, isSettled } from "../../render/page.ts";
import { enterModes, leaveModes, type TerminalMode } from "../../render/screen.ts";
import { collectReport, startSections } from "../../report/collect.ts";
import { type Report, reportJson } from "../../report/report.ts";
import { panelOf, reportPanels } from "../../view/panels.ts";
import { type Prepared, prepare } from "../prepare.ts";
import { type Session, timeLeft } from "../session.ts";

/** Switches terminal modes on. They go off again when the function returned is called, or the process ends. */
export function useModes(modes: TerminalMode[]): () => void {
  if (modes.length === 0) return () => {};
  const restore = () => {
    process.off("exit", restore);
    write(STDOUT, leaveModes(modes));
  };
  process.on("exit", restore);
  write(STDOUT, enterModes(modes));
  return restore;
}

async function printText({ output }: Session, { host, config, notices }: Prepared): Promise<Report> {
  const { display } = config;
  const colour = output.takesColour(STDOUT, display);
  const width = output.width(display);
  let printed = 0;
  const print = (panels: Panel[]) => {
    const page = drawPage([...notices, ...panels], display, width);
    write(STDOUT, paintLines(page.slice(printed), colour));
    printed = page.length;
  };
  const wanted = { hiddenCursor: display.hideCursor, noLineWrap: display.disableLinewrap };
  const restore = useModes(
    (["hiddenCursor", "noLineWrap"] as const).filter((mode) => colour && wanted[mode]),
  );

  const started = startSections(host, config);
  const ready: Panel[] = [];
  for (const result of display.noBuffer ? started : []) {
    ready.push(await panelOf(await result, { display, now: host.now() }));
    if (isSettled(ready)) print(ready);
  }
  const report = await collectReport(host, config, started);
  print(await reportPanels(report, display));
  restore();
  return report;
}

async function printJson({ host, config }: Prepared): Promise<Report> {
  const report = await collectReport(host, config);
  write(STDOUT, `${safeJson(reportJson(report, config.display.stat !== false))}\n`);
  return report;
}

export async function run(session: Session): Promise<number> {
  const prepared = await prepare(session);
  if (!prepared) return 2;
  prepared.host.resetDeadline(timeLeft(prepared.config.timeout_ms));
  const { isJson } = session.output;
  const { results } = await (isJson ? printJson(prepared) : printText(session, prepared));
  session.features.push(
    isJson ? "json" : "text",
    ...results.map(({ section, status }) => `${section}:${status}`),
  );
  return 0;
}
