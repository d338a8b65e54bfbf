import { type Host, isSystemdRunning } from "../../../host/host.ts";
import { startsAtBoot } from "../boot-graph.ts";
import { bootLinks } from "../boot-units.ts";
import { expandedArguments, type UnitCommands, unitCommands } from "../unit-commands.ts";
import type { ContainerSetup } from "./setup.ts";

function startsContainer(host: Host, unit: UnitCommands, { id, name, labels }: ContainerSetup): boolean {
  const directory = labels["com.docker.compose.project.working_dir"];
  return [...unit.before, ...unit.start].some(({ program, args }) => {
    const line = [program, ...args].join(" ");
    if (!/docker|podman/.test(line)) return false;
    const words = expandedArguments(host, unit, args).flatMap((word) => word.split(/[\s="';]+/));
    if (!words.some((word) => ["run", "start", "restart", "up"].includes(word))) return false;
    if (!words.includes("up")) return words.includes(name) || words.includes(id);
    const isInProject = (path: string) => `${path}/`.startsWith(`${directory}/`);
    return directory !== undefined && [unit.directory, ...words].some(isInProject);
  });
}

/** Whether a service that starts at boot runs the container: by Podman's label, by its name, or through Compose. */
export async function isStartedByUnit(host: Host, container: ContainerSetup): Promise<boolean> {
  if (!isSystemdRunning(host)) return false;
  const labelled = container.labels.PODMAN_SYSTEMD_UNIT;
  if (labelled && (await startsAtBoot(host, labelled))) return true;
  const enabled = bootLinks(host).filter(
    ({ unit, origin }) => origin !== "vendor" && unit.endsWith(".service"),
  );
  const verdicts = enabled.map(async ({ unit }) => {
    const commands = await unitCommands(host, unit);
    return commands !== null && startsContainer(host, commands, container) && startsAtBoot(host, unit);
  });
  return (await Promise.all(verdicts)).includes(true);
}
