import { effectiveConfig } from "../../config/effective.ts";
import { highlightJsonc } from "../../config/highlight.ts";
import { safeJson } from "../../render/clean.ts";
import type { Session } from "../session.ts";
import { openConfig, showProblems, withFlags } from "../settings.ts";

export async function run(session: Session): Promise<number> {
  const { loaded } = await openConfig(session);
  await showProblems(session, loaded);
  if (loaded.problems.errors.length > 0) return 2;
  const config = effectiveConfig(withFlags(loaded.config, session.args), loaded.sections);
  session.output.verbatim(highlightJsonc(safeJson(config)));
  return 0;
}
