import { parseSpan } from "../../config/times.ts";
import { install, uninstall } from "../../install/install.ts";
import { UsageError } from "../arguments.ts";
import type { Session } from "../session.ts";

const INSTALL_TIMEOUT_MS = 60_000;
const LONGEST_REFRESH_SECONDS = 86_400;

function refreshSeconds(text: string | undefined): number | null {
  if (text === undefined) return null;
  const seconds = parseSpan(text) ?? 0;
  if (seconds >= 1 && seconds <= LONGEST_REFRESH_SECONDS) return Math.round(seconds);
  throw new UsageError(`--refresh takes a duration from 1s to 1d, such as 30s or 5m, not "${text}"`);
}

export async function run(session: Session): Promise<number> {
  const { args, output } = session;
  const request = {
    profile: args.has("profile"),
    samples: !args.has("no-timer"),
    replacesStock: args.has("replace-stock"),
    refreshSeconds: refreshSeconds(args.value("refresh")),
  };
  if (request.profile && request.refreshSeconds !== null) {
    throw new UsageError("--refresh keeps pam_motd's banner warm, so it does not go with --profile");
  }
  await install(session.openHost(INSTALL_TIMEOUT_MS), request, (line) => output.say(line));
  return 0;
}

export async function undo(session: Session): Promise<number> {
  await uninstall(session.openHost(INSTALL_TIMEOUT_MS), (line) => session.output.say(line));
  return 0;
}
