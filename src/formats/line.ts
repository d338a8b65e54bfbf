import type { Config } from "../config/config.ts";
import type { Host } from "../host/host.ts";
import { machineName } from "../host/machine-name.ts";
import { clean, toAscii } from "../render/clean.ts";
import type { Report } from "../report/report.ts";
import { headline, remainder, stateOf } from "./summary.ts";

/** `HOST: STATE`, and a third field if there is more to say. Only that one may hold a colon. */
export async function format(
  report: Report,
  { display }: Config,
  _isFrame: boolean,
  host: Host,
): Promise<string> {
  const state = stateOf(report);
  const word = state === "ok" && report.needsRoot.length > 0 ? "partial" : state;
  const rest = remainder(report);
  const text = headline(report) ?? (rest ? "no alerts" : null);
  const name = clean(machineName(host)).replaceAll(":", "?");
  const line = `${name}: ${word}${text === null ? "" : `: ${text}${rest}`}`;
  return `${display.ascii ? toAscii(line) : line}\n`;
}
