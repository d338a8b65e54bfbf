import { builtInConfig, type LoadedConfig } from "../../config/load.ts";
import { STDOUT, write } from "../../host/terminal.ts";
import { paintLines } from "../../render/ansi.ts";
import type { Panel } from "../../render/blocks.ts";
import { safeJson } from "../../render/clean.ts";
import { drawPage } from "../../render/page.ts";
import { RED } from "../../render/style.ts";
import { styled } from "../../render/text.ts";
import { collectReport } from "../../report/collect.ts";
import { reportJson } from "../../report/report.ts";
import { SECTIONS } from "../../sections/index.ts";
import { reportPanels } from "../../view/panels.ts";
import { type Session, timeLeft } from "../session.ts";
import { openConfig, showProblems, withFlags } from "../settings.ts";

async function brokenConfigNotice(loaded: LoadedConfig): Promise<Panel[]> {
  const [error] = loaded.problems.errors;
  if (!error) return [];
  const { problemPlace } = await import("../../config/explain.ts");
  // Every local user can read the login banner, so it gives the place but quotes nothing from the file.
  const line = styled(`Config error (see sysstatus --check): ${problemPlace(loaded, error)}`, RED);
  return [{ title: null, blocks: [{ kind: "lines", lines: [line] }] }];
}

export async function run(session: Session): Promise<number> {
  const { args, output } = session;
  const { host, loaded } = await openConfig(session);
  const isBroken = loaded.problems.errors.length > 0;
  if (!args.has("motd")) await showProblems(session, loaded);
  if (isBroken && !args.has("motd")) return 2;

  const { layout, display, timeout_ms } = withFlags(
    (isBroken ? builtInConfig(SECTIONS) : loaded).config,
    args,
  );
  host.resetDeadline(timeLeft(timeout_ms));
  const report = await collectReport(host, layout, display);
  const isJson = args.has("json") || args.value("format") === "json";
  session.features.push(
    isJson ? "json" : "text",
    ...report.results.map(({ section, status }) => `${section}:${status}`),
  );

  if (isJson) write(STDOUT, `${safeJson(reportJson(report, display.stat !== false))}\n`);
  else {
    const panels = [...(await brokenConfigNotice(loaded)), ...(await reportPanels(report, display))];
    write(
      STDOUT,
      paintLines(drawPage(panels, display, output.width(display)), output.takesColour(STDOUT, display)),
    );
  }
  return 0;
}
