import { inWords } from "../checks/in-words.ts";
import { describeError } from "../host/errors.ts";
import type { Host } from "../host/host.ts";
import { type Diagnosis, ok, warning } from "../install/doctor/diagnosis.ts";
import { lastCommand } from "../probes/machine/last.ts";
import { managerProperty, unitMemory, unitStates, unlessRefused } from "../probes/services/systemd.ts";
import type { SectionResult } from "../report/report.ts";
import { sectionNamed } from "../sections/index.ts";

const SLOW_SECTION_MS = 300;

async function checkAccounting(host: Host): Promise<Diagnosis> {
  const bus = await host.bus("system");
  if ((await unlessRefused(managerProperty(bus, "DefaultMemoryAccounting"))) === false) {
    return warning(
      "systemd does not account memory, so services show -",
      "set DefaultMemoryAccounting=yes in /etc/systemd/system.conf, then: sudo systemctl daemon-reexec",
    );
  }
  const [slice] = await unitStates(bus, ["system.slice"]);
  if (slice && (await unitMemory(bus, slice)) !== null) return ok("systemd accounts the memory of units");
  return warning(
    "systemd has no memory figures although DefaultMemoryAccounting is not off, so services show -",
    "enable the memory cgroup: boot with cgroup_enable=memory, or delegate it to this container",
  );
}

export async function diagnoseBus(host: Host): Promise<Diagnosis[]> {
  try {
    return [ok("systemd answers on the system bus"), await checkAccounting(host)];
  } catch (error) {
    const fix = 'see "systemctl status dbus", or install dbus; without systemd, turn services off';
    return [warning(describeError(error), fix)];
  }
}

export async function diagnoseLast(host: Host): Promise<Diagnosis> {
  const [program] = lastCommand(host) ?? [];
  if (!program)
    return warning("there is no last, so logins are unavailable", "sudo apt install wtmpdb libpam-wtmpdb");
  const answer = await host.run(program, ["--version"]).catch(() => null);
  const flavour = /util-linux [\d.]+|wtmpdb|BusyBox v[\d.]+/.exec(`${answer?.stdout}${answer?.stderr}`)?.[0];
  return ok(`${host.findProgram(program)} is ${flavour ?? "of an unknown kind"}`);
}

export function diagnoseSection(result: SectionResult): Diagnosis {
  const milliseconds = Math.round(result.milliseconds);
  const name = inWords(result.section);
  const took = `${name} took ${milliseconds} ms`;
  if (result.status !== "ok" && result.cause === "pending") {
    if (!result.reason.startsWith("cannot")) return ok(`${name} is ${result.reason}`);
    const fix = "mend that, or point XDG_CACHE_HOME at a directory that only you can write";
    return warning(`${name} ${result.reason}`, fix);
  }
  const avoid = sectionNamed(result.section, result.options).plugin
    ? `run: sysstatus plugin disable ${result.section}`
    : `set "${result.section}": null`;
  if (result.status === "unavailable")
    return warning(`${name} is unavailable: ${result.reason}`, `mend that, or ${avoid}`);
  if (result.status === "timeout")
    return warning(`${took} and timed out: ${result.reason}`, `mend that, raise timeout_ms, or ${avoid}`);
  if (milliseconds <= SLOW_SECTION_MS) return ok(took);
  return warning(took, "exclude whatever does not respond, or run: sudo sysstatus install --refresh 1m");
}
