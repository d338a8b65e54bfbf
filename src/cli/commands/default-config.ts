import { defaultConfigText } from "../../config/default-config.ts";
import { highlightJsonc } from "../../config/highlight.ts";
import { SYSTEM_CONFIG_DIRECTORY, userConfigDirectory } from "../../config/load.ts";
import { PRESETS, type PresetName } from "../../config/presets.ts";
import { describeError } from "../../host/errors.ts";
import { realFiles } from "../../host/files.ts";
import { writeUserFile } from "../../host/user-files.ts";
import { SECTIONS } from "../../sections/index.ts";
import { UsageError } from "../arguments.ts";
import type { Session } from "../session.ts";

export async function run(session: Session): Promise<number> {
  const { args, output } = session;
  const preset = (args.value("preset") ?? "default") as PresetName;
  const text = preset === "default" ? defaultConfigText(SECTIONS) : PRESETS[preset];
  const chosen = args.value("config-file-path");
  if (chosen === "-") {
    output.say(...highlightJsonc(text.trimEnd()));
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
  if (chosen !== undefined) return 0;
  const runs = `this user's runs${host.uid === 0 ? ", and all logins," : ""}`;
  if (realFiles.exists(`${path}c`)) output.say(`${path}c comes first, so it is still the one in use.`);
  else if (host.files.list(SYSTEM_CONFIG_DIRECTORY).length > 0)
    output.say(`From now on ${runs} ignore ${SYSTEM_CONFIG_DIRECTORY}.`);
  return 0;
}
