import path from "node:path";
import type { SystemFiles } from "../../host/files.ts";
import { activeLines, type Diagnosis, ok, problem, warning } from "./diagnosis.ts";

const SSHD_CONFIG = "/etc/ssh/sshd_config";
const SSHD_PAM = "/etc/pam.d/sshd";
const DYNAMIC_MOTD = "/run/motd.dynamic";
const DEEPEST_INCLUDE = 8;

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

function pamLines(files: SystemFiles, file: string, depth = 0): string[] {
  return activeLines(depth < DEEPEST_INCLUDE ? files.read(file) : null).flatMap((line) => {
    const included = /^(?:@include|-?session\s+(?:include|substack))\s+(\S+)/.exec(line)?.[1];
    return included ? pamLines(files, path.resolve("/etc/pam.d", included), depth + 1) : line;
  });
}

function checkPamMotd(files: SystemFiles): Diagnosis {
  const motdLines = pamLines(files, SSHD_PAM).filter((line) => line.includes("pam_motd.so"));
  const printing = motdLines.filter((line) => line.includes(`motd=${DYNAMIC_MOTD}`));
  const fix = `have this line once in ${SSHD_PAM}: session optional pam_motd.so motd=${DYNAMIC_MOTD}`;
  if (printing.length === 0) return problem(`pam_motd does not print ${DYNAMIC_MOTD} for sshd`, fix);
  if (motdLines.every((line) => line.includes("noupdate")))
    return problem("pam_motd has noupdate, so no hook runs", fix);
  if (printing.length > 1) return warning("the banner is printed twice, by two pam_motd lines", fix);
  if (files.resolve("/etc/motd") !== DYNAMIC_MOTD) return ok("pam_motd is in sshd's stack");
  return warning(
    `the banner is printed twice, because /etc/motd links to ${DYNAMIC_MOTD}`,
    "sudo rm /etc/motd",
  );
}

/** Whether an SSH login runs the hooks and shows what they print. */
export function checkSshd(files: SystemFiles): Diagnosis[] {
  if (!files.exists(SSHD_CONFIG)) {
    return [
      warning(`there is no ${SSHD_CONFIG}, so only console logins show the banner`, "install openssh-server"),
    ];
  }
  if (files.read(SSHD_CONFIG) === null)
    return [warning(`${SSHD_CONFIG} cannot be read`, "sudo sysstatus doctor"), checkPamMotd(files)];
  const [usePam] = usePamLines(files, SSHD_CONFIG);
  const fix = `set "UsePAM yes" in ${usePam?.file ?? SSHD_CONFIG}, then: sudo systemctl reload ssh`;
  const pam = usePam?.isOn ? ok("sshd has UsePAM yes") : problem("sshd has UsePAM off, so no hook runs", fix);
  return [pam, checkPamMotd(files)];
}
