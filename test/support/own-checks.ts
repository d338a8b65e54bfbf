import { show } from "./sections.ts";

/** Runs one entry of a config's `checks`. `lines` has its alerts, and then what could not be checked. */
export async function runOwnCheck(machine, check, settings = {}) {
  const { report, alerts } = await show(machine.host(settings), { layout: [], checks: { Mine: check } });
  const short = (text) => text.replaceAll(machine.root, "");
  const gaps = report.gaps.map(({ section, reason }) => `? ${section}: ${reason}`);
  return { lines: [...alerts, ...gaps].map(short), alert: report.alerts[0] };
}
