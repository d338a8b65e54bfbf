// Services and timers that run now, and would not after a reboot.

import { dirname } from "node:path";
import { describeError } from "../../host/errors.ts";
import type { Host } from "../../host/host.ts";
import type { Finding } from "../../model/finding.ts";
import { type BootNode, bootNodes, hasLastingFile, startsAtBoot } from "../../probes/services/boot-graph.ts";
import { configFault, configTestOf } from "../../probes/services/config-tests.ts";
import { listServices, listTimers } from "../../probes/services/inventory.ts";
import { originOf } from "../../probes/services/process-origin.ts";
import { shortName, unitsInState, withManager } from "../../probes/services/systemd.ts";
import { unitCommands } from "../../probes/services/unit-commands.ts";
import { inProse } from "../../render/prose.ts";
import { groupBy } from "../../util/lists.ts";
import { shellOperands, shellWord } from "../../util/shell.ts";
import { atReboot } from "../at-reboot.ts";
import type { Outlook, RebootContext } from "../reboot-part.ts";

const staysDown = (unit: string, detail: string, next: string): Finding => ({
  ...atReboot(unit, `${shortName(unit)} would stay down`, detail, next),
  sameAs: /^sshd?\.(?:service|socket)$/.test(unit) ? "lockout:sshd" : undefined,
});

const systemctl = (verb: string, unit: string) => `systemctl ${verb} ${shellOperands(unit)}`;

function fileFault(node: BootNode): Finding | null {
  const { unit, loadState, fileState } = node;
  if (hasLastingFile(node)) return null;
  if ([loadState, fileState].includes("masked"))
    return staysDown(unit, "It is masked.", systemctl("unmask", unit));
  if (loadState === "not-found") return staysDown(unit, "Its unit file is gone.", systemctl("status", unit));
  if (loadState !== "loaded")
    return staysDown(unit, "Its unit file does not load.", systemctl("status", unit));
  const origin = fileState === "transient" ? "It was made by systemd-run" : "Its unit file is in /run";
  return staysDown(unit, `${origin}, and lasts only for this boot.`, systemctl("cat", unit));
}

async function needFault(host: Host, { unit, requires }: BootNode): Promise<Finding | null> {
  const needed = await bootNodes(
    host,
    requires.filter((name) => /\.(?:service|socket)$/.test(name)),
  );
  const lost = needed.find((node) => !hasLastingFile(node));
  if (!lost) return null;
  return staysDown(
    unit,
    `It requires ${lost.unit}, which could not be started.`,
    systemctl("status", lost.unit),
  );
}

async function programFault(host: Host, { unit }: BootNode): Promise<Finding | null> {
  const commands = unit.endsWith(".service") ? await unitCommands(host, unit) : null;
  if (!commands || commands.hasOwnFiles) return null;
  const { files, uid } = host;
  // For a user, a directory that looks empty may only be closed.
  const isGone = (path: string) => !files.exists(path) && (uid === 0 || files.list(dirname(path)).length > 0);
  const gone = [...commands.before, ...commands.start]
    .filter((command) => !command.mayFail || (command === commands.start[0] && commands.mainPid > 0))
    .find(({ program }) => program.startsWith("/") && !host.mayHang(program) && isGone(program));
  return gone ? staysDown(unit, `Its program ${gone.program} is gone.`, systemctl("cat", unit)) : null;
}

async function testConfig(host: Host, unit: string): Promise<Outlook> {
  const test = unit.endsWith(".service") ? await configTestOf(host, unit) : null;
  if (!test) return { findings: [] };
  const subject = `the config of ${shortName(unit)}`;
  if (host.uid !== 0) return { findings: [], needsRoot: [subject] };
  try {
    const fault = await configFault(host, test);
    if (fault === null) return { findings: [] };
    const name = host.accounts.find(({ uid }) => String(uid) === test.user)?.name ?? test.user;
    const next = [...(name ? ["runuser", "-u", name, "--"] : []), ...test.command].map(shellWord).join(" ");
    const message = `${shortName(unit)} would not start with its config`;
    return { findings: [atReboot(`config:${unit}`, message, fault, next)] };
  } catch (error) {
    return { findings: [], unchecked: [`${subject} (${describeError(error)})`] };
  }
}

const canBeEnabled = ({ fileState }: BootNode) =>
  ["disabled", "enabled-runtime", "linked"].includes(fileState);

/**
 * The unit whose enabling would bring this one back, such as PostgreSQL's wrapper for a cluster. Null for a
 * package's unit that cannot be enabled, since some program starts that when it is needed.
 */
async function unitToEnable(host: Host, node: BootNode): Promise<BootNode | null> {
  if (node.fileState === "disabled") return node;
  const starters = await bootNodes(host, [...node.parents, ...node.triggers]);
  const starter = starters.find((each) => each.isActive && canBeEnabled(each));
  // mount.nfs, for one, enables rpc-statd for this boot.
  const lacksInstall = () => !/^\[Install\]/m.test(host.files.read(node.file, 65_536) ?? "");
  const isOnDemand =
    /^\/(?:usr\/)?lib\//.test(node.file) && (node.fileState === "indirect" || lacksInstall());
  return starter ?? (isOnDemand ? null : node);
}

function notStarted(starter: BootNode, units: string[]): Finding {
  const { unit, fileState } = starter;
  const others = units.filter((each) => each !== unit).map(shortName);
  const cause =
    fileState === "enabled-runtime" ? "It is enabled only for this boot." : "Nothing starts it at boot.";
  return staysDown(
    unit,
    others.length > 0 ? `${cause} So would ${inProse(others)}, which it starts.` : cause,
    systemctl(canBeEnabled(starter) ? "enable" : "add-wants multi-user.target", unit),
  );
}

/** Without jobs that are at work, and without the passing units of udev's rules, of netplan and of our own caller. */
async function unitsThatRun(host: Host): Promise<BootNode[]> {
  const services = listServices(host);
  const [timers, sockets] = await Promise.all([
    listTimers(host),
    withManager(host, "system", (bus) => unitsInState(bus, "listening")),
  ]);
  const names = [...[...services, ...timers].map(({ name }) => name), ...sockets.map(({ id }) => id)];
  const finished = services.filter(({ hasProcesses }) => !hasProcesses).map(({ name }) => name);
  const passing = [...finished, ...originOf(host, "self").units];
  return (await bootNodes(host, names)).filter(
    ({ unit, isActive, fileState }) =>
      isActive && !unit.startsWith("netplan-") && !(fileState === "transient" && passing.includes(unit)),
  );
}

export async function unitsAtReboot(host: Host, { mayRunTests }: RebootContext): Promise<Outlook> {
  const unstarted: { unit: string; starter: BootNode }[] = [];
  const onDemand: string[] = [];
  const returning: string[] = [];
  const judge = async (node: BootNode): Promise<Outlook> => {
    const { unit } = node;
    const fault = fileFault(node) ?? (await needFault(host, node)) ?? (await programFault(host, node));
    if (fault) return { findings: [fault] };
    const isStarted = await startsAtBoot(host, unit);
    const starter = isStarted ? null : await unitToEnable(host, node);
    if (starter) unstarted.push({ unit, starter });
    else if (!isStarted && (await unitCommands(host, unit))?.mainPid) onDemand.push(shortName(unit));
    const tested = mayRunTests ? await testConfig(host, unit) : { findings: [] };
    if (isStarted && tested.findings.length === 0) returning.push(unit);
    return tested;
  };
  const judged = await Promise.all((await unitsThatRun(host)).map(judge));
  const grouped = [...groupBy(unstarted, ({ starter }) => starter.unit).values()].flatMap((group) =>
    group[0] ? notStarted(group[0].starter, group.map(({ unit }) => unit).sort()) : [],
  );
  const count = (type: string) => returning.filter((unit) => unit.endsWith(`.${type}`)).length;
  return {
    findings: [...judged.flatMap(({ findings }) => findings), ...grouped].sort((a, b) =>
      a.id < b.id ? -1 : 1,
    ),
    returning: { service: count("service"), timer: count("timer") },
    unchecked: judged.flatMap(({ unchecked = [] }) => unchecked),
    needsRoot: judged.flatMap(({ needsRoot = [] }) => needsRoot),
    unknowable:
      onDemand.length > 0 ? [`whether a program would start ${inProse(onDemand.sort())} again`] : [],
  };
}
