import type { LoadedConfig } from "../../config/load.ts";
import { unreadConfigs } from "../../config/other-formats.ts";
import type { Host } from "../../host/host.ts";
import { STDOUT, write } from "../../host/terminal.ts";
import { type Diagnosis, warning } from "../../install/doctor/diagnosis.ts";
import { diagnoseLogin } from "../../install/doctor/login.ts";
import { isBannerShared, ROOT_USER_CONFIG_DIRECTORY } from "../../install/paths.ts";
import { clean } from "../../render/clean.ts";
import { collectReport } from "../../report/collect.ts";
import { checkTemplates } from "../check-templates.ts";
import { configNotes } from "../config-notes.ts";
import { diagnoseConfig, diagnoseConfigLinks } from "../diagnose-config.ts";
import { diagnoseNotify } from "../diagnose-notify.ts";
import { diagnoseBus, diagnoseLast, diagnoseSection } from "../diagnose-sources.ts";
import type { Session } from "../session.ts";
import { loadWithPlugins, withFlags } from "../settings.ts";

const PROBE_TIMEOUT_MS = 2000;

async function configAtLogin(
  host: Host,
  chosen?: string,
): Promise<{ loaded: LoadedConfig; notes: Diagnosis[] }> {
  const own = await loadWithPlugins(host, chosen);
  if (chosen !== undefined || !isBannerShared(host)) return { loaded: own, notes: [] };
  const loaded = await loadWithPlugins(host, { before: host.files.locate(ROOT_USER_CONFIG_DIRECTORY) });
  if (own.path === loaded.path || own.path === null) return { loaded, notes: [] };
  const mistakes = own.problems.all.length > 0 ? diagnoseConfig(own) : [];
  const unused = warning(`your ${own.path} is not the one that logins use`, "copy it to /etc/sysstatus/");
  return { loaded, notes: [unused, ...mistakes] };
}

export async function run(session: Session): Promise<number> {
  const colours = session.output.palette(STDOUT);
  const marks = { ok: colours.green("✔"), warning: colours.yellow("!"), problem: colours.red("✖") };
  let problems = 0;
  const print = (title: string, diagnoses: Diagnosis[]) => {
    problems += diagnoses.filter(({ level }) => level === "problem").length;
    const lines = diagnoses.map(
      ({ level, text, fix }) =>
        `  ${marks[level]} ${clean(text)}\n${fix ? `    ${colours.cyan("Fix:")} ${clean(fix)}\n` : ""}`,
    );
    write(STDOUT, session.output.legible(`${colours.bold(`${title}:`)}\n${lines.join("")}\n`));
  };

  const configHost = session.openHost(PROBE_TIMEOUT_MS);
  const chosen = session.args.value("config-file-path");
  const { loaded, notes } = await configAtLogin(configHost, chosen);
  const links = chosen === undefined ? diagnoseConfigLinks(configHost, loaded.path) : [];
  const { configSource } = configHost;
  await checkTemplates(configHost, loaded);
  const config = withFlags(loaded.config, session.args);
  session.output.follow(config.display);
  const unread = (await unreadConfigs(configHost, loaded.path)).map(({ text, fix }) => warning(text, fix));
  print("Config", [
    ...links,
    ...unread,
    ...diagnoseConfig(loaded),
    ...configNotes(configHost, loaded),
    ...notes,
    ...diagnoseNotify(configHost, config),
  ]);
  print("Login", await diagnoseLogin(session.openHost(PROBE_TIMEOUT_MS)));
  const host = session.openHost(PROBE_TIMEOUT_MS);
  print("Sources", (await Promise.all([diagnoseBus(host), diagnoseLast(host)])).flat());
  const { results } = await collectReport(session.openHost(config.timeout_ms, { configSource }), config);
  print("Sections", results.map(diagnoseSection));
  session.output.say(
    problems === 0 ? "Logins show the banner." : "The banner is missing or wrong until each ✖ is fixed.",
  );
  return problems === 0 ? 0 : 1;
}
