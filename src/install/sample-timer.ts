import service from "../../contrib/systemd/sysstatus-sample.service?raw";
import timer from "../../contrib/systemd/sysstatus-sample.timer?raw";
import { type Host, isSystemdRunning } from "../host/host.ts";
import type { Changes } from "./changes.ts";
import {
  PACKAGED_PROGRAM,
  PACKAGED_UNITS,
  SAMPLE_SERVICE,
  SAMPLE_TIMER,
  SAMPLE_TIMER_LINK,
  UNIT_DIRECTORY,
} from "./paths.ts";
import { systemctl } from "./timer.ts";

const UNITS = [SAMPLE_TIMER, SAMPLE_SERVICE];

const withoutSpecifiers = (text: string) => text.replaceAll("%", "%%");

/** systemd expands variables in the arguments, but not in the program's own path. */
function commandLine(program: readonly string[]): string {
  const words = program.map((word, index) => (index === 0 ? word : word.split("$").join("$$")));
  return words.map((word) => JSON.stringify(withoutSpecifiers(word))).join(" ");
}

function sampleService(program: readonly string[]): string {
  return service
    .replace(/(?<=^ConditionPathExists=).*/m, () => withoutSpecifiers(program.at(-1) ?? ""))
    .replace(/(?<=^ExecStart=)\S+/m, () => commandLine(program));
}

export function isMasked({ files }: Host, unit: string): boolean {
  return files.stat(`${UNIT_DIRECTORY}/${unit}`)?.isCharacterDevice() === true;
}

/** The units that `install` wrote. The .deb has its own elsewhere, and a mask is the admin's. */
function writtenUnits(host: Host): string[] {
  return UNITS.map((unit) => `${UNIT_DIRECTORY}/${unit}`).filter((path) => host.files.stat(path)?.isFile());
}

export async function installSampleTimer(
  host: Host,
  changes: Changes,
  program: readonly string[],
): Promise<void> {
  if (!isSystemdRunning(host)) {
    changes.say('There is no systemd, and so no timer. Have cron run "sysstatus sample" every 15 minutes.');
    return;
  }
  const masked = UNITS.find((unit) => isMasked(host, unit));
  if (masked) return changes.say(`Kept       ${masked} masked`);
  if (program[0] === PACKAGED_PROGRAM && host.files.exists(`${PACKAGED_UNITS}/${SAMPLE_TIMER}`)) {
    for (const path of writtenUnits(host)) changes.remove(path);
  } else {
    changes.put(`${UNIT_DIRECTORY}/${SAMPLE_SERVICE}`, sampleService(program), 0o644);
    changes.put(`${UNIT_DIRECTORY}/${SAMPLE_TIMER}`, timer, 0o644);
  }
  // The link may lead to a unit that has just gone.
  host.files.remove(SAMPLE_TIMER_LINK);
  await systemctl(host, "enable", SAMPLE_TIMER);
  await systemctl(host, "restart", SAMPLE_TIMER);
  await systemctl(host, "start", "--no-block", SAMPLE_SERVICE);
  changes.done("Started", `${SAMPLE_TIMER}, which renews the slow checks every 15 minutes`);
}

export async function removeSampleTimer(host: Host, changes: Changes): Promise<void> {
  const written = writtenUnits(host);
  const isPackaged = host.files.exists(`${PACKAGED_UNITS}/${SAMPLE_TIMER}`);
  const isKnown = (unit: string) => isPackaged || written.includes(`${UNIT_DIRECTORY}/${unit}`);
  const known = isSystemdRunning(host) ? UNITS.filter(isKnown) : [];
  if (known.length > 0) {
    await systemctl(host, "stop", ...known);
    // A failed unit would outlive its file. This fails for a unit that is no longer loaded.
    await systemctl(host, "reset-failed", SAMPLE_SERVICE).catch(() => undefined);
  }
  if (host.files.remove(SAMPLE_TIMER_LINK)) changes.done("Disabled", SAMPLE_TIMER);
  for (const path of written) changes.remove(path);
  if (known.length > 0) await systemctl(host, "daemon-reload");
}
