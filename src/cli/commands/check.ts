import type { Session } from "../session.ts";
import { openConfig, showProblems, withFlags } from "../settings.ts";

export async function run(session: Session): Promise<number> {
  const { loaded } = await openConfig(session);
  await showProblems(session, loaded);
  if (loaded.problems.all.length > 0) return 2;
  withFlags(loaded.config, session.args);
  session.output.say(
    loaded.path === null
      ? "No config file was found; the built-in config is valid."
      : `${loaded.path} is valid.`,
  );
  return 0;
}
