import path from "node:path";
import type { Host } from "../../host/host.ts";
import { readPublishedAlerts } from "../../probes/published-alerts.ts";
import { FILE_SCRIPT, MOTD_FILE, REFRESH_SERVICE, TIMER, TIMER_MARKER, UNIT_DIRECTORY } from "../paths.ts";
import { stockOffer } from "../stock.ts";
import { type Diagnosis, ok, problem, warning } from "./diagnosis.ts";
import { checkScript } from "./hooks.ts";
import { checkFileStack } from "./sshd.ts";

/** A refresh may take 15 s. */
const LATE_SECONDS = 30;

export function checkTimer(host: Host): Diagnosis {
  if (!host.files.exists(`${UNIT_DIRECTORY}/${TIMER}`))
    return ok("there is no refresh timer; logins make the banner");
  if (host.files.exists(TIMER_MARKER)) return ok(`${TIMER} is active`);
  return warning(
    `${TIMER} is stopped, so logins wait for the banner`,
    `sudo systemctl enable --now ${TIMER}`,
  );
}

function checkMotdFile(host: Host): Diagnosis {
  const { files } = host;
  const fix = `sudo systemctl start ${REFRESH_SERVICE}, then: systemctl status ${REFRESH_SERVICE}`;
  const stats = files.stat(MOTD_FILE);
  if (!stats) return warning(`there is no ${MOTD_FILE}, so logins make their own banner`, fix);
  const rival = `/etc/motd.d/${path.basename(MOTD_FILE)}`;
  if (files.hasEntry(rival))
    return problem(`${rival} is printed in place of ${MOTD_FILE}`, `sudo rm ${rival}`);
  if (files.read(MOTD_FILE)?.includes("sudo sysstatus doctor"))
    return problem(`${TIMER} could not make a new banner`, 'see why with "sudo sysstatus --motd"');
  const interval = /^OnUnitActiveSec=(\d+)$/m.exec(files.read(`${UNIT_DIRECTORY}/${TIMER}`) ?? "")?.[1];
  const age = Math.max(0, Math.round((host.now() - stats.mtimeMs) / 1000));
  const text = `${MOTD_FILE} is ${age} s old`;
  return age > Number(interval) + LATE_SECONDS ? problem(`${text}, and overdue`, fix) : ok(text);
}

export function checkFileRoute(host: Host): Diagnosis[] {
  const isExpected = host.files.exists(TIMER_MARKER) || host.files.exists(MOTD_FILE);
  return [
    checkScript(host, FILE_SCRIPT),
    ...checkFileStack(host),
    checkTimer(host),
    ...(isExpected ? [checkMotdFile(host)] : []),
  ];
}

export function checkPublishedAlerts(host: Host): Diagnosis {
  if (readPublishedAlerts(host)) return ok("users' banners include the alerts of root's last sample");
  return warning(
    "root has no recent sample, so users' banners lack the alerts that only root can find",
    'have the timer or cron run "sysstatus sample" as root',
  );
}

/** Keeping them is a choice, and no fault. */
export function checkStock(host: Host): Diagnosis[] {
  const offer = stockOffer(host);
  return offer ? [ok(offer)] : [];
}
