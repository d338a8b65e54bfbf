// Containers that run now, and would not after a reboot.

import { describeError, refusalOf } from "../../host/errors.ts";
import { type Host, isSystemdRunning } from "../../host/host.ts";
import type { Finding } from "../../model/finding.ts";
import { startsAtBoot } from "../../probes/services/boot-graph.ts";
import { findEngines } from "../../probes/services/containers/engines.ts";
import { type ContainerSetup, readContainerSetups } from "../../probes/services/containers/setup.ts";
import { isStartedByUnit } from "../../probes/services/containers/starting-unit.ts";
import { unitCommands } from "../../probes/services/unit-commands.ts";
import { shellOperands } from "../../util/shell.ts";
import { atReboot } from "../at-reboot.ts";
import type { Outlook } from "../reboot-part.ts";

type Fault = [detail: string, next: string];

const LASTING_POLICIES = ["always", "unless-stopped"];
/** Swarm and Kubernetes make their containers anew. */
const ORCHESTRATED = ["com.docker.swarm.task.id", "io.kubernetes.pod.name"];
const DOCKER_UNITS = ["docker.service", "snap.docker.dockerd.service"];
const PODMAN_RESTART = "podman-restart.service";

async function dockerFault(host: Host, container: ContainerSetup): Promise<Fault | null> {
  const { name, restartPolicy, isRemovedOnExit, labels } = container;
  if (isRemovedOnExit)
    return ["It was run with --rm, so it would be deleted.", `docker inspect ${shellOperands(name)}`];
  if (!LASTING_POLICIES.includes(restartPolicy ?? "") && !ORCHESTRATED.some((label) => label in labels)) {
    const caveat = restartPolicy === "on-failure" ? ", which does not cover a clean stop" : "";
    const next = `docker update --restart unless-stopped ${shellOperands(name)}`;
    return [`Its restart policy is "${restartPolicy}"${caveat}.`, next];
  }
  if (!isSystemdRunning(host)) return null;
  // With only its socket enabled, Docker and its containers wait for the first caller.
  for (const unit of DOCKER_UNITS) if (await startsAtBoot(host, unit, { onDemand: false })) return null;
  return ["Docker itself is not started at boot.", "systemctl enable docker.service"];
}

/** Podman has no daemon. A unit of its own starts the containers whose policy that unit's filter names. */
async function podmanFault(host: Host, { name, restartPolicy }: ContainerSetup): Promise<Fault | null> {
  const commands = isSystemdRunning(host) ? await unitCommands(host, PODMAN_RESTART) : null;
  const filter = commands?.start.flatMap(({ args }) => args).join(" ") ?? "";
  const isCovered = filter.includes("should-start-on-boot")
    ? LASTING_POLICIES.includes(restartPolicy ?? "")
    : filter.includes(`restart-policy=${restartPolicy}`);
  if (!isCovered)
    return [
      `No unit starts it, and Podman does not at boot for the restart policy "${restartPolicy}".`,
      `podman generate systemd --name ${shellOperands(name)}`,
    ];
  if (await startsAtBoot(host, PODMAN_RESTART)) return null;
  return [
    `Its restart policy needs ${PODMAN_RESTART}, which is not enabled.`,
    `systemctl enable ${PODMAN_RESTART}`,
  ];
}

async function judge(host: Host, container: ContainerSetup): Promise<Finding[]> {
  const { name, engine } = container;
  const fault = await (engine === "docker" ? dockerFault : podmanFault)(host, container);
  if (!fault || (await isStartedByUnit(host, container))) return [];
  return [atReboot(`container:${name}`, `container ${name} would stay down`, ...fault)];
}

export async function containersAtReboot(host: Host): Promise<Outlook> {
  const [unchecked, needsRoot]: [string[], string[]] = [[], []];
  const asked = findEngines(host).map((engine) =>
    readContainerSetups(engine).catch((error: unknown) => {
      if (host.uid !== 0 && refusalOf(error)) needsRoot.push("the containers");
      else unchecked.push(`the containers of ${engine.label} (${describeError(error)})`);
      return [];
    }),
  );
  // A pod's infra container starts with any of the others.
  const running = (await Promise.all(asked))
    .flat()
    .filter(({ state, name }) => state === "running" && !/^[\da-f]{12}-(?:infra|service)$/.test(name));
  const findings = (await Promise.all(running.map((container) => judge(host, container)))).flat();
  if (host.uid !== 0 && host.files.exists("/var/lib/containers/storage")) needsRoot.push("the containers");
  return { findings, returning: { container: running.length - findings.length }, unchecked, needsRoot };
}
