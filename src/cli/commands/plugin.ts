import { fileAt } from "../../config/explain.ts";
import { pluginDirectory } from "../../config/load.ts";
import { describeError, orNull } from "../../host/errors.ts";
import type { Host } from "../../host/host.ts";
import { readAnswer, STDERR, write } from "../../host/terminal.ts";
import { STORED_BANNER } from "../../install/paths.ts";
import { checkName, manifestAt } from "../../plugins/manifest.ts";
import { type Fetched, fetchPlugin, fingerprint } from "../../plugins/source.ts";
import { hasOwnWork, originOf, PluginStore } from "../../plugins/store.ts";
import { requireTrustedPlugin } from "../../plugins/trust.ts";
import type { FoundPlugin } from "../../probes/services/plugins/find.ts";
import { clean } from "../../render/clean.ts";
import { counted } from "../../render/units.ts";
import { UsageError } from "../arguments.ts";
import type { Session } from "../session.ts";
import { loadWithPlugins } from "../settings.ts";

const FETCH_TIMEOUT_MS = 120_000;

interface Job {
  session: Session;
  host: Host;
  store: PluginStore;
  say(...lines: string[]): void;
}

/** Throws unless the answer is yes. */
async function confirm({ session }: Job, question: string): Promise<void> {
  if (session.args.has("yes")) return;
  write(STDERR, `${clean(question)} [y/N] `);
  const answer = await readAnswer();
  if (/^y(?:es)?$/i.test(answer?.trim() ?? "")) return;
  if (answer !== null) throw new Error("nothing was changed");
  write(STDERR, "\n");
  throw new Error("there was no answer, so nothing was changed; --yes gives one");
}

function offer(job: Job, { source, manifest, files }: Fetched, verb: string): Promise<void> {
  const { name, version, description } = manifest;
  job.say(
    `${[name, version].filter(Boolean).join(" ")}${description ? `: ${description}` : ""}`,
    `${counted(files.size, "file")} from ${source}, for ${job.store.directory}/${name}`,
    `A plugin is a program. It can do whatever ${job.host.uid === 0 ? "root can, at every login" : "you can"}.`,
  );
  return confirm(job, `${verb} it?`);
}

/** What keeps a plugin from loading, as far as that shows without running it. */
function problemWith(host: Host, { name, path }: FoundPlugin): string | null {
  try {
    checkName(name);
    requireTrustedPlugin(host, path);
    host.requireTrustedConfig();
    manifestAt(path);
    return null;
  } catch (error) {
    return describeError(error);
  }
}

async function announce({ host, store, say }: Job, name: string, line: string): Promise<void> {
  say(line);
  const problem = problemWith(host, await store.named(name));
  if (problem) say(`It will not load: ${problem}`);
}

async function list({ session, host, store, say }: Job): Promise<void> {
  const entries = (await store.all()).map((plugin) => {
    const { name, path, isEnabled: enabled } = plugin;
    const { version = null, description = null } = orNull(() => manifestAt(path)) ?? {};
    const source = originOf(plugin)?.source ?? null;
    return { name, version, description, enabled, path, source, problem: problemWith(host, plugin) };
  });
  if (session.output.format === "json") return session.output.json(entries);
  if (entries.length === 0) say(`There are no plugins in ${store.directory}`);
  for (const { name, version, description, enabled, path, source, problem } of entries) {
    say([name, version, enabled ? "(enabled)" : "(disabled)"].filter(Boolean).join(" "));
    if (description) say(`    ${description}`);
    say(`    ${path}${source ? `, from ${source}` : ""}`);
    if (problem) say(`    It will not load: ${problem}`);
  }
}

async function updateOne(job: Job, plugin: FoundPlugin): Promise<void> {
  const { session, store, say } = job;
  const { name } = plugin;
  const origin = originOf(plugin);
  if (!origin) throw new Error(`${name} was not installed with "plugin install", so it has no source`);
  const fetched = await fetchPlugin(session.openHost(FETCH_TIMEOUT_MS), origin.source);
  if (fetched.manifest.name !== name)
    throw new Error(`${origin.source} now holds "${fetched.manifest.name}", not "${name}"`);
  const isEdited = hasOwnWork(plugin);
  const replacesWork = isEdited && session.args.has("force");
  if (fingerprint(fetched.files) === origin.fingerprint && !replacesWork) return say(`${name} is up to date`);
  if (isEdited && !replacesWork) throw new Error(`${plugin.path} has been edited; add --force to replace it`);
  await offer(job, fetched, "Update");
  await announce(job, name, `Updated ${store.put(fetched)}`);
}

async function update(job: Job, name: string): Promise<void> {
  if (name !== "") return updateOne(job, await job.store.named(name));
  const installed = (await job.store.all()).filter(originOf);
  if (installed.length === 0) job.say("No plugin has a source to update from.");
  const failed: string[] = [];
  for (const plugin of installed) {
    await updateOne(job, plugin).catch((error) => {
      job.session.output.complain(describeError(error));
      failed.push(plugin.name);
    });
  }
  if (failed.length > 0) throw new Error(`not updated: ${failed.join(", ")}`);
}

async function setEnabled({ store, say }: Job, name: string, isEnabled: boolean): Promise<void> {
  await store.named(name);
  store.setEnabled(name, isEnabled);
  say(`${name} is ${isEnabled ? "enabled" : "disabled"}`);
}

const ACTIONS: Record<string, (job: Job, operand: string) => Promise<void>> = {
  list,
  update,
  enable: (job, name) => setEnabled(job, name, true),
  disable: (job, name) => setEnabled(job, name, false),
  async new(job, name) {
    const path = await job.store.create(name);
    await announce(job, name, `Wrote ${path}/index.mjs; try it with: sysstatus --only ${name}`);
  },
  async install(job, source) {
    const fetched = await fetchPlugin(job.host, source);
    await job.store.requireFree(fetched.manifest.name);
    await offer(job, fetched, "Install");
    await announce(job, fetched.manifest.name, `Installed ${job.store.put(fetched)}`);
  },
  async remove(job, name) {
    const plugin = await job.store.named(name);
    if (hasOwnWork(plugin))
      await confirm(job, `${plugin.path} holds work that may be nowhere else. Delete it?`);
    await job.store.remove(plugin);
    job.say(`Removed ${plugin.path}`);
    const loaded = await loadWithPlugins(job.host, job.session.args.value("config-file-path"));
    const mention = loaded.problems.all.find(({ message }) => message.includes(`"${name}"`));
    if (mention) job.say(`${fileAt(loaded, mention.offset).path} still names it; see: sysstatus --check`);
  },
};

export async function run(session: Session): Promise<number> {
  const [action = "", operand = ""] = session.args.operands;
  const host = session.openHost(FETCH_TIMEOUT_MS);
  const { path } = await loadWithPlugins(host, session.args.value("config-file-path"));
  const directory = pluginDirectory(host, path);
  if (directory === null) throw new UsageError("plugins stand beside a config file; name one with -c");
  // Whatever the caller's umask, nobody else may write a plugin, and everybody may read one.
  process.umask(0o022);
  const say = (...lines: string[]) => session.output.say(...lines);
  await ACTIONS[action]?.({ session, host, store: new PluginStore(host, directory), say }, operand);
  if (host.uid === 0 && action !== "list") orNull(() => host.files.remove(STORED_BANNER));
  return 0;
}
