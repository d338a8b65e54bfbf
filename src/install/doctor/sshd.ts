import type { Host } from "../../host/host.ts";
import { type LoginStack, readLoginStack, whyNoFiles, whyNoHooks } from "../login-stack.ts";
import { DYNAMIC_MOTD, MOTD_DIRECTORY } from "../paths.ts";
import { type Diagnosis, ok, problem, warning } from "./diagnosis.ts";

const OTHER_ROUTE = "sudo sysstatus install";

function checkUsePam({ sshdConfig, usePam }: LoginStack): Diagnosis {
  if (sshdConfig === null)
    return warning(
      "there is no sshd_config, so only console logins show the banner",
      "install openssh-server",
    );
  if (usePam.file === null) return warning(`${sshdConfig} cannot be read`, "sudo sysstatus doctor");
  if (usePam.isOn) return ok("sshd has UsePAM yes");
  const fix = `set "UsePAM yes" in ${usePam.file} and reload sshd, or run: ${OTHER_ROUTE}`;
  return problem("sshd has UsePAM off, so pam_motd shows nothing", fix);
}

function checkPamMotd(stack: LoginStack, flaw: string | null, prints: number, argument: string): Diagnosis {
  const fix = `have this line once in ${stack.pamFile}: session optional pam_motd.so ${argument}`;
  if (flaw) return problem(`${flaw}, so logins show no fresh banner`, `run "${OTHER_ROUTE}", or ${fix}`);
  if (prints > 1) return warning("the banner is printed twice, by two pam_motd lines", fix);
  return ok(`pam_motd is in ${stack.pamFile}`);
}

/** Whether a login runs the hooks and shows what they print. */
export function checkHookStack(host: Host): Diagnosis[] {
  const stack = readLoginStack(host);
  if (!stack.usePam.isOn) return [checkUsePam(stack)];
  const flaw = whyNoHooks(stack);
  if (!stack.canRunHooks) return [problem(`${flaw}, so logins show no fresh banner`, OTHER_ROUTE)];
  const link = warning(
    `the banner is printed twice, because /etc/motd links to ${DYNAMIC_MOTD}`,
    "sudo rm /etc/motd",
  );
  return [
    checkUsePam(stack),
    checkPamMotd(stack, flaw, stack.hookPrints, `motd=${DYNAMIC_MOTD}`),
    ...(!flaw && host.files.resolve("/etc/motd") === DYNAMIC_MOTD ? [link] : []),
  ];
}

/** Whether a login prints the files in /run/motd.d. */
export function checkFileStack(host: Host): Diagnosis[] {
  const stack = readLoginStack(host);
  if (!stack.usePam.isOn) return [checkUsePam(stack)];
  return [
    checkUsePam(stack),
    checkPamMotd(stack, whyNoFiles(stack), stack.filePrints, `motd_dir=${MOTD_DIRECTORY}`),
  ];
}
