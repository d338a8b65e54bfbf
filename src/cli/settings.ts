import type { Config, LayoutEntry } from "../config/config.ts";
import { type DisplayOptions, displayOptions } from "../config/display-options.ts";
import { readFlagValue } from "../config/flag-value.ts";
import { seconds } from "../config/interval-option.ts";
import { ALERTS, lineEntry } from "../config/layout.ts";
import {
  builtInConfig,
  type ConfigPlace,
  type LoadedConfig,
  loadConfig,
  pluginDirectory,
} from "../config/load.ts";
import type { Option } from "../config/option.ts";
import { unreadConfigs } from "../config/other-formats.ts";
import type { PresetName } from "../config/presets.ts";
import { timeoutOption } from "../config/root-option.ts";
import { foldName, suggestion } from "../config/spelling.ts";
import { isAboutVerdict } from "../formats/index.ts";
import type { Host } from "../host/host.ts";
import { STDERR } from "../host/terminal.ts";
import { findPlugins } from "../probes/services/plugins/find.ts";
import type { Panel } from "../render/blocks.ts";
import { RED } from "../render/style.ts";
import { styled } from "../render/text.ts";
import { isReservedName, SECTIONS } from "../sections/index.ts";
import { pluginSection } from "../sections/plugin/index.ts";
import { sharedOptionsOf } from "../sections/section-options.ts";
import { type Arguments, UsageError } from "./arguments.ts";
import { allDisplayFlags, mayBeDisplayFlag } from "./display-flags.ts";
import { formatOf } from "./output.ts";
import { type Session, timeLeft } from "./session.ts";

/** The hook gives up after four seconds, so a longer deadline would cost the whole banner. */
const LONGEST_LOGIN_TIMEOUT_MS = 3000;

export function flagValue<Value>(
  name: string,
  text: string | undefined,
  option: Option<Value>,
  base: Value,
  path: string[] = [],
): Value {
  if (text === undefined) return base;
  const { value, error } = readFlagValue(option, path, text, base);
  if (error) throw new UsageError(`--${name}: ${error}`);
  return value;
}

function sectionsIn(args: Arguments, flag: string, config: Config): string[] {
  const known = Object.keys(config.sections);
  const names = args.values(flag).flatMap((list) => list.split(",").map((name) => name.trim()));
  return names.map((name) => {
    const section = known.find((candidate) => foldName(candidate) === foldName(name));
    if (section) return section;
    const hint = suggestion(name, known) || `; there are ${known.join(", ")}`;
    throw new UsageError(`--${flag}: there is no section "${name}"${hint}`);
  });
}

/** What the flags leave shown. The alerts still watch the rest, unless it is disabled. */
function chosenLayout(args: Arguments, config: Config): Pick<Config, "layout" | "unshown"> {
  const only = new Set(sectionsIn(args, "only", config));
  const disabled = sectionsIn(args, "disable", config);
  const isEnabled = ({ section }: LayoutEntry) => !disabled.includes(section);
  const everything = [...config.layout, ...config.unshown].filter(isEnabled);
  if (args.has("line")) return { layout: args.values("line").map(lineEntry), unshown: everything };
  if (only.size === 0)
    return { layout: config.layout.filter(isEnabled), unshown: config.unshown.filter(isEnabled) };
  const kept = config.layout.filter(({ section }) => only.has(section));
  const added = [...only]
    .filter((section) => !kept.some((entry) => entry.section === section))
    .map((section) => ({ section, options: config.sections[section] ?? {} }));
  // A section that is asked for by name answers, even if it has nothing to say.
  const insisted = (entry: LayoutEntry) =>
    sharedOptionsOf(entry.options).optional
      ? { ...entry, options: { ...entry.options, optional: false } }
      : entry;
  return {
    layout: [...kept, ...added].filter(isEnabled).map(insisted),
    unshown: everything.filter(({ section }) => !only.has(section)),
  };
}

function displayWithFlags(configured: DisplayOptions, args: Arguments): DisplayOptions {
  let display = configured;
  if (![...args.flags.keys()].some(mayBeDisplayFlag)) return display;
  for (const { name, path, isList } of allDisplayFlags().filter((flag) => args.has(flag.name))) {
    // A list is given as JSON, or by repeating its flag.
    const isRepeated = isList && !/^\[\s*["\]]/.test(args.value(name) ?? "");
    const text = isRepeated ? JSON.stringify(args.values(name)) : args.value(name);
    display = flagValue(name, text, displayOptions, display, path);
  }
  return display;
}

function waitingFor(args: Arguments): Config["waitsFor"] {
  if (args.has("motd")) return "none";
  if (args.has("exit-status") || isAboutVerdict(formatOf(args))) return "fresh";
  return args.has("only") || args.has("list-fields") ? "all" : "required";
}

/** The config with the flags laid over it. */
export function withFlags(config: Config, args: Arguments): Config {
  const display = displayWithFlags(config.display, args);
  const watch = args.value("watch");
  const other = flagValue("watch", watch === "true" ? undefined : watch, seconds(""), config.interval.other);
  const configured = Math.min(config.timeout_ms, args.has("motd") ? LONGEST_LOGIN_TIMEOUT_MS : Infinity);
  const timeout_ms = flagValue("timeout", args.value("timeout"), timeoutOption, configured);
  return {
    ...config,
    display,
    interval: { ...config.interval, other },
    timeout_ms,
    ...chosenLayout(args, config),
    waitsFor: waitingFor(args),
    hasCallersLines: args.has("line"),
    isExcerpt: args.has("line") || args.has("only") || sectionsIn(args, "disable", config).includes(ALERTS),
  };
}

export function loadWithPlugins(host: Host, place?: ConfigPlace, preset?: PresetName): Promise<LoadedConfig> {
  const pluginsBeside = async (configPath: string | null) => {
    const found = await findPlugins(host, pluginDirectory(host, configPath)).catch(() => []);
    return found.filter(({ name }) => !isReservedName(name)).map(pluginSection);
  };
  return loadConfig(host, place, SECTIONS, pluginsBeside, preset);
}

export async function openConfig(session: Session): Promise<{ host: Host; loaded: LoadedConfig }> {
  const { args } = session;
  const timeoutMs = flagValue("timeout", args.value("timeout"), timeoutOption, timeoutOption.fallback);
  // At a login, a config that cannot be reached must leave time for the default banner.
  const host = session.openHost(timeLeft(args.has("motd") ? timeoutMs / 2 : timeoutMs));
  const preset = args.value("preset") as PresetName | undefined;
  return { host, loaded: await loadWithPlugins(host, args.value("config-file-path"), preset) };
}

export async function showProblems(session: Session, loaded: LoadedConfig): Promise<void> {
  session.output.follow(loaded.config.display);
  if (loaded.problems.all.length === 0) return;
  const { explainProblem } = await import("../config/explain.ts");
  const inOrder = loaded.problems.all.toSorted((a, b) => a.offset - b.offset);
  for (const problem of inOrder) session.output.lines(STDERR, explainProblem(loaded, problem));
}

/** A broken config gives way to the built-in one, as at a login. Null if it was named with -c. */
export async function configAsAtLogin(
  session: Session,
  host: Host,
  waitsFor: Config["waitsFor"],
): Promise<Config | null> {
  const path = session.args.value("config-file-path");
  const loaded = await loadWithPlugins(host, path);
  const isBroken = loaded.problems.errors.length > 0;
  if (isBroken) await showProblems(session, loaded);
  if (isBroken && path !== undefined) return null;
  return session.output.settled({ ...(isBroken ? builtInConfig(SECTIONS) : loaded).config, waitsFor });
}

export interface Prepared {
  host: Host;
  config: Config;
  /** What stands below the banner, where it cannot scroll away. */
  notices: Panel[];
}

/** The config to draw with, flags included. Null if it is broken, except at a login, which gets the default. */
export async function prepare(session: Session): Promise<Prepared | null> {
  const { args } = session;
  const { host, loaded } = await openConfig(session);
  const [error] = loaded.problems.errors;
  if (!args.has("motd")) await showProblems(session, loaded);
  // With no config at all, such a file is surely the one that was meant.
  if (!args.has("motd") && loaded.path === null)
    for (const { text, fix } of await unreadConfigs(host, null)) session.output.complain(`${text}; ${fix}`);
  if (!error) return { host, config: session.output.settled(withFlags(loaded.config, args)), notices: [] };
  const isNagios = session.output.format === "nagios";
  if (!args.has("motd") && !isNagios) return null;
  const { problemPlace } = await import("../config/explain.ts");
  if (isNagios) throw new UsageError(`${problemPlace(loaded, error)}: ${error.message}`);
  // Every local user can read the login banner, so it gives the place but quotes nothing from the file.
  // The line is cut at the screen's edge, so a drop-in's name must not stand behind its whole directory.
  const place = problemPlace(loaded, error).replace(/^.*\/(?=conf\.d\/)/, "");
  const line = styled(`Config error (see sysstatus --check): ${place}`, RED);
  const notice: Panel = { title: null, blocks: [{ kind: "lines", lines: [line] }] };
  return {
    host,
    config: session.output.settled(withFlags(builtInConfig(SECTIONS).config, args)),
    notices: [notice],
  };
}
