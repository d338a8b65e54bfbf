import starter from "../../../contrib/config.jsonc?raw";
import { highlightJsonc } from "../../config/highlight.ts";
import { isSystemWide, SYSTEM_CONFIG_DIRECTORY, userConfigDirectory } from "../../config/load.ts";
import { PRESETS, type PresetName } from "../../config/presets.ts";
import { describeError } from "../../host/errors.ts";
import { realFiles } from "../../host/files.ts";
import { writeUserFile } from "../../host/user-files.ts";
import { loginConfigPath } from "../../install/paths.ts";
import { UsageError } from "../arguments.ts";
import { hiddenConfigs } from "../config-notes.ts";
import type { Session } from "../session.ts";

export async function run(session: Session): Promise<number> {
  const { args, output } = session;
  const preset = (args.value("preset") ?? "default") as PresetName;
  const text = preset === "default" ? starter : PRESETS[preset];
  const chosen = args.value("config-file-path");
  if (chosen === "-") {
    output.verbatim(highlightJsonc(text.trimEnd()));
    return 0;
  }
  const host = session.openHost(1000);
  const directory = userConfigDirectory(host);
  if (chosen === undefined && directory === null)
    throw new UsageError("there is no home directory; name a file with -c");
  const path = chosen ?? `${directory}/config.json`;
  let isWritten: boolean;
  try {
    isWritten = writeUserFile(path, text, args.has("force"));
  } catch (error) {
    throw new Error(`cannot write ${path}: ${describeError(error)}`);
  }
  if (!isWritten) throw new Error(`${path} already exists; add --force to replace it`);
  output.say(`Wrote ${path}`);
  const inUse = loginConfigPath(host);
  const hidden = inUse === null || host.uid !== 0 ? [] : hiddenConfigs(host, host.files.locate(inUse));
  if (chosen !== undefined) {
    for (const { text } of hidden) output.say(`Note: ${text}.`);
    return 0;
  }
  const runs = `this user's runs${host.uid === 0 ? ", and all logins," : ""}`;
  if (realFiles.exists(`${path}c`)) output.say(`${path}c comes first, so it is still the one in use.`);
  else if (hidden.length > 0)
    for (const { text, fix } of hidden) output.complain(`warning: ${text}. To use both, ${fix}.`);
  else if (host.files.list(SYSTEM_CONFIG_DIRECTORY).length > 0)
    output.say(`From now on ${runs} ignore ${SYSTEM_CONFIG_DIRECTORY}.`);
  else if (isSystemWide(host))
    output.say(`All logins use it, and ignore whatever is put in ${SYSTEM_CONFIG_DIRECTORY} later.`);
  return 0;
}
