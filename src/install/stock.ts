// The distribution's scripts are turned off with dpkg-statoverride, which holds through an upgrade whether the file
// is a conffile or not. Each gets a shell script that undoes this, so that a purge can do without the program.

import path from "node:path";
import { type Host, runFailure } from "../host/host.ts";
import { runTool } from "../host/tools.ts";
import { quotedWord } from "../util/shell.ts";
import type { Changes } from "./changes.ts";
import { readLoginStack, whyNoHooks } from "./login-stack.ts";
import { HOOK_DIRECTORY, STOCK_DIRECTORY } from "./paths.ts";

const STOCK_SCRIPTS = [
  "00-header",
  "10-help-text",
  "10-uname",
  "50-landscape-sysinfo",
  "50-motd-news",
  "90-updates-available",
  "98-reboot-required",
].map((name) => `${HOOK_DIRECTORY}/${name}`);

/** 50-landscape-sysinfo is a link to this, which its package makes anew at every upgrade. */
const LANDSCAPE_WRAPPER = "/usr/share/landscape/landscape-sysinfo.wrapper";
const OVERRIDE = "dpkg-statoverride";
const EXECUTABLE = 0o111;

/** No link is followed: it may lead to any program, such as /bin/true. */
function isPlainFile({ files }: Host, file: string): boolean {
  return files.linkTarget(file) === null && files.stat(file)?.isFile() === true;
}

function isStock(host: Host, script: string): boolean {
  return isPlainFile(host, script) || host.files.resolve(script) === LANDSCAPE_WRAPPER;
}

function isOn({ files }: Host, file: string): boolean {
  return ((files.stat(file)?.mode ?? 0) & EXECUTABLE) !== 0;
}

/** Names the flag, where logins show scripts that it would turn off. */
export function stockOffer(host: Host): string | null {
  const running = STOCK_SCRIPTS.filter((script) => isStock(host, script) && isOn(host, script));
  if (running.length === 0 || !host.findProgram(OVERRIDE) || whyNoHooks(readLoginStack(host))) return null;
  const names = running.map((script) => path.basename(script)).join(", ");
  return `logins also show the stock ${names}, which "install --replace-stock" turns off`;
}

/** `--list` exits 1 where it finds nothing. */
async function statoverride(host: Host, ...args: string[]): Promise<string> {
  const result = await runTool(host, OVERRIDE, args);
  if (result.exitCode === 0 || (result.exitCode === 1 && args[0] === "--list")) return result.stdout.trim();
  throw runFailure(OVERRIDE, result);
}

function undoScript(file: string, mode: number, override: string): string {
  const earlier = override.split(" ").slice(0, 3).map(quotedWord).join(" ");
  return [
    "#!/bin/sh",
    '# Undoes what "sysstatus install --replace-stock" did to one file. Version 1.',
    "set -e",
    `file=${file}`,
    `if ${OVERRIDE} --list "$file" >/dev/null; then ${OVERRIDE} --remove "$file"; fi`,
    ...(override ? [`${OVERRIDE} --add ${earlier} "$file"`] : []),
    `if [ -f "$file" ] && [ ! -L "$file" ]; then chmod ${mode.toString(8)} "$file"; fi`,
    'rm "$0"',
    "",
  ].join("\n");
}

/** One that is off already gets its override too, or an upgrade might turn it on. */
async function turnOff(host: Host, changes: Changes, file: string): Promise<void> {
  const stats = host.files.stat(file);
  if (!stats || !isPlainFile(host, file)) return;
  const mode = stats.mode & 0o7777;
  const undo = `${STOCK_DIRECTORY}/${path.basename(file)}`;
  const override = await statoverride(host, "--list", file);
  if (!host.files.exists(undo)) host.files.write(undo, undoScript(file, mode, override), 0o644);
  if (override) await statoverride(host, "--remove", file);
  const wanted = [`#${stats.uid}`, `#${stats.gid}`, (mode & ~EXECUTABLE).toString(8)];
  await statoverride(host, "--update", "--add", ...wanted, file);
  if (mode & EXECUTABLE) changes.done("Disabled", file);
  else changes.say(`Kept       ${file} off`);
}

export async function replaceStock(host: Host, changes: Changes): Promise<void> {
  const present = [...STOCK_SCRIPTS, LANDSCAPE_WRAPPER].filter((file) => host.files.exists(file));
  if (present.length === 0 || !host.findProgram(OVERRIDE))
    return changes.say("There are no stock scripts of Debian or Ubuntu to turn off.");
  for (const file of present) {
    if (isStock(host, file)) await turnOff(host, changes, file);
    else changes.say(`Kept       ${file}, which is a link of your own`);
  }
}

export async function restoreStock(host: Host, changes: Changes): Promise<void> {
  for (const name of host.files.list(STOCK_DIRECTORY).sort()) {
    const undo = `${STOCK_DIRECTORY}/${name}`;
    host.requireTrusted(host.files.locate(undo));
    const file = /^file=(.*)$/m.exec(host.files.read(undo) ?? "")?.[1] ?? name;
    const result = await runTool(host, "sh", [host.files.locate(undo)]);
    if (result.exitCode !== 0)
      throw new Error(`cannot put back ${file}: ${runFailure(undo, result).message}`);
    if (host.files.exists(file))
      changes.done("Restored", isOn(host, file) ? file : `${file}, which was off before`);
  }
  host.files.remove(STOCK_DIRECTORY);
}
