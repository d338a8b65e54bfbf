import { writeAtomically } from "../host/files.ts";
import type { Host } from "../host/host.ts";
import { canOwn } from "../host/state-directory.ts";
import { originOf } from "../probes/services/process-origin.ts";
import { SAMPLE_SERVICE, UNIT_DIRECTORY } from "./paths.ts";
import { systemctl } from "./timer.ts";

const IDLE_PRIORITY = /^Nice=19\nCPUSchedulingPolicy=idle\nIOSchedulingClass=idle\n/m;

/**
 * An earlier release's `install` wrote a unit that starves on a busy host, and only a package replaces its units at
 * an upgrade. Raising our own priority would come too late, since the program's start starves too.
 */
export async function dropIdlePriority(host: Host): Promise<void> {
  const { files } = host;
  const path = `${UNIT_DIRECTORY}/${SAMPLE_SERVICE}`;
  const unit = files.read(path) ?? "";
  if (!IDLE_PRIORITY.test(unit) || files.linkTarget(path) !== null) return;
  if (!originOf(host, "self").units.includes(SAMPLE_SERVICE) || !canOwn(host, files.locate(path))) return;
  writeAtomically(files.locate(path), unit.replace(IDLE_PRIORITY, ""), 0o644, { isDurable: true });
  await systemctl(host, "daemon-reload");
}
