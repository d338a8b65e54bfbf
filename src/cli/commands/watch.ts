import type { Intervals } from "../../config/interval-option.ts";
import { FORMATS } from "../../formats/index.ts";
import { reportPanels } from "../../formats/text.ts";
import { elapsedMs, sleep } from "../../host/deadline.ts";
import { type DataKind, Frames } from "../../host/frames.ts";
import type { Host } from "../../host/host.ts";
import { STDOUT, terminalAt, write } from "../../host/terminal.ts";
import { paintLines } from "../../render/ansi.ts";
import { drawPage } from "../../render/page.ts";
import { withinRows } from "../../render/screen.ts";
import type { Report } from "../../report/report.ts";
import { UsageError } from "../arguments.ts";
import { LiveScreen } from "../live-screen.ts";
import { reportFor } from "../report-for.ts";
import type { Session } from "../session.ts";
import { type Prepared, prepare } from "../settings.ts";

function inMilliseconds(intervals: Intervals) {
  const entries = Object.entries(intervals).map(([kind, own]) => [kind, (own ?? intervals.other) * 1000]);
  return Object.fromEntries(entries) as Record<DataKind, number>;
}

/** Shows each report, and returns false once nobody is reading. A pipe gets one frame after another. */
function presenter(
  { output }: Session,
  { config }: Prepared,
): (report: Report, host: Host) => Promise<boolean> {
  const { display } = config;
  const loadFormat = FORMATS[output.format];
  if (loadFormat)
    return async (report, host) =>
      write(STDOUT, await (await loadFormat()).format(report, config, true, host));
  const colour = output.takesColour(STDOUT, display);
  const terminal = display.pipe ? null : terminalAt(STDOUT);
  const screen = terminal && new LiveScreen(terminal, colour);
  return async (report) => {
    // A frame that is too tall loses its end, so here the verdict stays on top.
    const panels = await reportPanels(report, { ...config, endsWithVerdict: false }, output.width(display));
    const draw = () => {
      const width = Math.min(output.width(display), terminal?.columns || Infinity);
      return withinRows(drawPage(panels, display, width), terminal?.rows || Infinity, display, width);
    };
    screen?.show(draw);
    if (screen) return true;
    const page = draw();
    return write(STDOUT, paintLines(page.length === 1 ? page : [...page, []], colour));
  };
}

export async function run(session: Session): Promise<number> {
  if (session.args.has("motd")) throw new UsageError("--watch never ends, so it does not go with --motd");
  const prepared = await prepare(session);
  if (!prepared) return 2;
  const { config } = prepared;
  const intervals = inMilliseconds(config.interval);
  const period = Math.min(...Object.values(intervals));
  const frames = new Frames(intervals);
  const present = presenter(session, prepared);

  for (let frameTime = elapsedMs(); ; frameTime = Math.max(frameTime + period, elapsedMs())) {
    await sleep(frameTime - elapsedMs());
    frames.startFrame(frameTime);
    const host = session.openHost(config.timeout_ms, { frames, configSource: prepared.host.configSource });
    const report = await reportFor(session.output.format, host, config);
    const isRead = await present(report, host).finally(() => host.close());
    if (!isRead) return 0;
  }
}
