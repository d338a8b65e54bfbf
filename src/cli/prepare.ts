import type { Config } from "../config/config.ts";
import { builtInConfig, type LoadedConfig } from "../config/load.ts";
import type { Host } from "../host/host.ts";
import type { Panel } from "../render/blocks.ts";
import { RED } from "../render/style.ts";
import { styled } from "../render/text.ts";
import { SECTIONS } from "../sections/index.ts";
import type { Session } from "./session.ts";
import { openConfig, showProblems, withFlags } from "./settings.ts";

export interface Prepared {
  host: Host;
  config: Config;
  /** What stands above the banner. */
  notices: Panel[];
}

async function brokenConfigNotice(loaded: LoadedConfig): Promise<Panel[]> {
  const [error] = loaded.problems.errors;
  if (!error) return [];
  const { problemPlace } = await import("../config/explain.ts");
  // Every local user can read the login banner, so it gives the place but quotes nothing from the file.
  const line = styled(`Config error (see sysstatus --check): ${problemPlace(loaded, error)}`, RED);
  return [{ title: null, blocks: [{ kind: "lines", lines: [line] }] }];
}

/** The config to draw with, flags included. Null if it is broken, except at a login, which gets the default. */
export async function prepare(session: Session): Promise<Prepared | null> {
  const { args } = session;
  const { host, loaded } = await openConfig(session);
  const isBroken = loaded.problems.errors.length > 0;
  if (!args.has("motd")) await showProblems(session, loaded);
  if (isBroken && !args.has("motd")) return null;
  const config = withFlags((isBroken ? builtInConfig(SECTIONS) : loaded).config, args);
  return { host, config, notices: await brokenConfigNotice(loaded) };
}
