// What pam_motd does at a login, as sshd's config and the PAM stack have it.

import path from "node:path";
import type { SystemFiles } from "../host/files.ts";
import type { Host } from "../host/host.ts";
import { readOsRelease } from "../probes/machine/os-release.ts";
import { activeLines } from "./active-lines.ts";
import { DYNAMIC_MOTD, MOTD_DIRECTORY } from "./paths.ts";

/** openSUSE keeps its defaults under /usr. */
const SSHD_CONFIGS = ["/etc/ssh/sshd_config", "/usr/etc/ssh/sshd_config"];
const PAM_DIRECTORIES = ["/etc/pam.d", "/usr/lib/pam.d", "/usr/etc/pam.d"];
const DEEPEST_INCLUDE = 8;

export interface LoginStack {
  /** Null without an sshd. The console's stack counts then. */
  sshdConfig: string | null;
  /** The file that decides it, which is null where the config cannot be read. */
  usePam: { isOn: boolean; file: string | null };
  pamFile: string;
  /** Only the pam_motd of Debian's family can run scripts. */
  canRunHooks: boolean;
  /** Some pam_motd line lacks `noupdate`. */
  updates: boolean;
  /** How many lines print what the hooks wrote. */
  hookPrints: number;
  /** How many lines print the files in /run/motd.d. */
  filePrints: number;
}

function includedFiles(files: SystemFiles, pattern: string): string[] {
  const absolute = path.resolve("/etc/ssh", pattern);
  const [prefix = "", suffix] = path.basename(absolute).split("*");
  if (suffix === undefined) return [absolute];
  const names = files
    .list(path.dirname(absolute))
    .filter((name) => name.startsWith(prefix) && name.endsWith(suffix));
  return names.sort().map((name) => `${path.dirname(absolute)}/${name}`);
}

/** Each UsePAM line in the order that sshd reads them. The first counts. */
function usePamLines(files: SystemFiles, file: string, depth = 0): { isOn: boolean; file: string }[] {
  return activeLines(depth < DEEPEST_INCLUDE ? files.read(file) : null).flatMap((line) => {
    const [keyword = "", ...values] = line.replaceAll('"', "").split(/[\s=]+/);
    if (keyword.toLowerCase() === "usepam") return { isOn: values[0]?.toLowerCase() === "yes", file };
    if (keyword.toLowerCase() !== "include") return [];
    const included = values.flatMap((pattern) => includedFiles(files, pattern));
    return included.flatMap((next) => usePamLines(files, next, depth + 1));
  });
}

function usePamOf(files: SystemFiles, config: string | null): LoginStack["usePam"] {
  if (config === null || files.read(config) === null) return { isOn: true, file: null };
  return usePamLines(files, config)[0] ?? { isOn: false, file: config };
}

function pamFileOf(files: SystemFiles, service: string): string {
  const places = PAM_DIRECTORIES.map((directory) => path.resolve(directory, service));
  return places.find((file) => files.exists(file)) ?? path.resolve("/etc/pam.d", service);
}

/** The arguments of each pam_motd line in a session's stack. */
function motdLines(files: SystemFiles, file: string, depth = 0): string[][] {
  const text = depth < DEEPEST_INCLUDE ? files.read(file) : null;
  return activeLines(text?.replaceAll("\\\n", " ") ?? null).flatMap((line) => {
    const included = /^(?:@include|-?session\s+(?:include|substack))\s+(\S+)/i.exec(line)?.[1];
    if (included) return motdLines(files, pamFileOf(files, included), depth + 1);
    const match = /^-?session\s+(?:\[.*?\]|\S+)\s+(?:\S*\/)?pam_motd\.so(\s.*)?$/i.exec(line);
    return match ? [match[1]?.trim().split(/\s+/) ?? []] : [];
  });
}

/** The places that an argument such as `motd=A:B` lists. */
function placesIn(words: string[], name: string): string[] | undefined {
  const list = words.findLast((word) => word.startsWith(`${name}=`))?.slice(name.length + 1);
  return list?.split(":").map((place) => place.replace(/^\/var\/run\//, "/run/").replace(/\/$/, ""));
}

/** Either argument turns off the defaults of both. */
function printsFiles(words: string[]): boolean {
  return placesIn(words, "motd_dir")?.includes(MOTD_DIRECTORY) ?? placesIn(words, "motd") === undefined;
}

function isDebianFamily(host: Host): boolean {
  const release = readOsRelease(host);
  const names = `${release.get("ID") ?? ""} ${release.get("ID_LIKE") ?? ""}`.split(" ");
  return names.includes("debian") || names.includes("ubuntu") || host.files.exists("/etc/debian_version");
}

export function readLoginStack(host: Host): LoginStack {
  const { files } = host;
  const sshdConfig = SSHD_CONFIGS.find((file) => files.exists(file)) ?? null;
  const pamFile = pamFileOf(files, sshdConfig ? "sshd" : "login");
  const lines = motdLines(files, pamFile);
  return {
    sshdConfig,
    usePam: usePamOf(files, sshdConfig),
    pamFile,
    canRunHooks: isDebianFamily(host),
    updates: lines.some((words) => !words.includes("noupdate")),
    hookPrints: lines.filter((words) => placesIn(words, "motd")?.includes(DYNAMIC_MOTD)).length,
    filePrints: lines.filter(printsFiles).length,
  };
}

/** Why a login would not show what a hook prints; null if it would. */
export function whyNoHooks(stack: LoginStack): string | null {
  if (!stack.usePam.isOn) return "sshd has UsePAM off";
  if (!stack.canRunHooks) return "this distribution's pam_motd runs no scripts";
  if (stack.hookPrints === 0) return `pam_motd does not print ${DYNAMIC_MOTD} in ${stack.pamFile}`;
  return stack.updates ? null : `pam_motd has noupdate in ${stack.pamFile}`;
}

/** Why a login would not show a file in /run/motd.d; null if it would. */
export function whyNoFiles(stack: LoginStack): string | null {
  if (!stack.usePam.isOn) return "sshd has UsePAM off";
  return stack.filePrints > 0 ? null : `no pam_motd in ${stack.pamFile} prints ${MOTD_DIRECTORY}`;
}
