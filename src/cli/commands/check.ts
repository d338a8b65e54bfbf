import type { LoadedConfig } from "../../config/load.ts";
import { unreadConfigs } from "../../config/other-formats.ts";
import { Problems } from "../../config/problems.ts";
import { readConfig } from "../../config/resolve.ts";
import { checkTemplates } from "../check-templates.ts";
import { configName, configNotes } from "../config-notes.ts";
import type { Session } from "../session.ts";
import { openConfig, showProblems, withFlags } from "../settings.ts";

/** The `-m` lines as a config of their own, so that a mistake in one is pointed at in the same way. */
function linesAsConfig(lines: string[], { config }: LoadedConfig): LoadedConfig {
  const problems = new Problems();
  const source = `{"layout": ${JSON.stringify(lines)}}`;
  readConfig(source, [], problems);
  const files = [{ path: "--line", source, start: 0, isDropIn: false }];
  return { path: "--line", files, layoutFrom: "config", config, problems, sections: [] };
}

export async function run(session: Session): Promise<number> {
  const { args, output } = session;
  const { host, loaded } = await openConfig(session);
  const file = { ...loaded, config: withFlags(loaded.config, args) };
  const origins = [file, linesAsConfig(args.values("line"), file)];
  const { configSource } = host;
  for (const origin of origins) {
    await checkTemplates(host, origin);
    await showProblems(session, origin);
    host.configSource = null;
  }
  host.configSource = configSource;
  if (origins.some(({ problems }) => problems.all.length > 0)) return 2;
  const { path } = loaded;
  // Whatever can still fail comes first, so that "valid" always goes with exit code 0.
  const notes = [...(await unreadConfigs(host, path)), ...configNotes(host, loaded)];
  output.say(
    path === null
      ? "No config file was found; the built-in config is valid."
      : `${configName(loaded)} is valid.`,
  );
  for (const { text, fix } of notes) output.say(`Note: ${text}.`, `  Fix: ${fix}`);
  return 0;
}
