import { acceptedDisplay } from "../display.ts";
import { type Checker, type Draft, type Entry, ImportError, type Part } from "../draft.ts";
import { fold, type Settings } from "../settings.ts";
import { command, weather } from "./command.ts";
import type { Component, MotdConfig } from "./component.ts";
import { lastRun, load, memory, unitUsage, uptime } from "./figures.ts";
import { certificates, compose, docker, fail2ban, filesystems, lastLogin, services } from "./lists.ts";

/** By their folded names, in KDL and in TOML. */
const COMPONENTS = new Map<string, (component: Component) => Entry[]>(
  Object.entries({
    banner: command,
    cgstats: unitUsage,
    command,
    docker,
    dockercompose: compose,
    fail2ban,
    filesystems,
    lastlogin: lastLogin,
    lastrun: lastRun,
    loadavg: load,
    memory,
    servicestatus: services(false),
    sslcertificates: certificates,
    sslcerts: certificates,
    uptime,
    userservicestatus: services(true),
    weather,
  }),
);

/** Our bars share their line with the figures. */
const WIDEST_BAR = 40;

function part(component: Component): Part {
  const { settings } = component;
  const entries = COMPONENTS.get(fold(settings.name))?.(component);
  if (entries) {
    settings.finish();
    for (const child of component.children)
      child.note(`left out, because ${settings.name} has no such thing`);
  } else settings.note("left out, because no such component is known");
  return { name: settings.name, line: settings.line, entries: entries ?? [], notes: settings.notes };
}

/** The defaults are rust-motd's, but for the empty cell: without colour, its bar always looks full. */
function displayOptions(global: Settings): Record<string, unknown> {
  const version = global.text("version");
  if (version !== undefined && version !== "1.0") global.note(`version ${version} is read as 1.0`);
  // It silences a warning of rust-motd's own.
  global.take("show-legacy-warning");
  const width = global.number("progress-width");
  if (width !== undefined && width > WIDEST_BAR)
    global.note(`bars are ${WIDEST_BAR} cells wide, to fit beside the figures`);
  const bar = {
    char: {
      elapsed: global.text("progress-full-character") ?? "=",
      total: global.text("progress-empty-character"),
    },
    border: { left: global.text("progress-prefix") ?? "[", right: global.text("progress-suffix") ?? "]" },
    color: { total: "light_black" },
    width: width === undefined ? undefined : Math.min(width, WIDEST_BAR),
  };
  const timeFormat = global.text("time-format") ?? "%Y-%m-%d %H:%M:%S %Z";
  global.finish();
  return { bar, timeFormat };
}

/** rust-motd leaves a blank line after each component. Sections with a title get theirs by themselves. */
function spaceOut(parts: Part[]): void {
  const isUntitled = (entry: Entry | undefined) =>
    typeof entry === "string" ? entry.includes("{") : entry?.section === "command" || entry?.title === "";
  const shown = parts.filter(({ entries }) => entries.length > 0);
  for (const [index, { entries }] of shown.entries())
    if (isUntitled(entries[0]) && isUntitled(shown[index + 1]?.entries[0])) entries.push("");
}

export async function fromRustMotd(
  { global, components, notes }: MotdConfig,
  check: Checker,
): Promise<Draft> {
  if (!components.some(({ settings }) => COMPONENTS.has(fold(settings.name))))
    throw new ImportError("it has none of rust-motd's components, so there is nothing to import");
  const display = await acceptedDisplay(displayOptions(global), global, check);
  const parts = components.map(part);
  spaceOut(parts);
  return { tool: "rust-motd", notes, options: { display }, parts };
}
