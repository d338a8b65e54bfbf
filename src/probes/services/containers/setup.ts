import { isRecord } from "../../../util/lists.ts";
import { finiteOrNull } from "../../../util/numbers.ts";
import type { Container } from "./container.ts";
import { containerOf, type Engine, type Inspected, MOST_INSPECTIONS, textOf } from "./engine.ts";

export interface PublishedPort {
  /** Null for every address. */
  address: string | null;
  /** Null where the engine picks one at each start, and the container is not running. */
  port: number | null;
  containerPort: number;
  protocol: string;
}

/** What decides whether a container comes back after a reboot, and what is lost if it does not. */
export interface ContainerSetup extends Pick<Container, "id" | "name" | "engine" | "state" | "project"> {
  /** `no`, `always`, `unless-stopped` or `on-failure`. Null, with no labels or ports, if Podman has not run since the boot. */
  restartPolicy: string | null;
  isRemovedOnExit: boolean;
  /** Podman notes the unit that runs a container as PODMAN_SYSTEMD_UNIT. Labels can hold secrets. */
  labels: Record<string, string>;
  ports: PublishedPort[];
}

function portsOf({ State, NetworkSettings, HostConfig }: Inspected): PublishedPort[] {
  const bindings = State?.Running ? NetworkSettings?.Ports : HostConfig?.PortBindings;
  const ports = Object.entries(isRecord(bindings) ? bindings : {}).flatMap(([inside, outside]) => {
    const [containerPort, protocol = "tcp"] = inside.split("/");
    return (Array.isArray(outside) ? outside : []).map((binding) => ({
      address: ["0.0.0.0", "::"].includes(binding?.HostIp) ? null : textOf(binding?.HostIp),
      port: finiteOrNull(textOf(binding?.HostPort)) || null,
      containerPort: Number(containerPort),
      protocol,
    }));
  });
  // Docker lists a port once for IPv4 and once for IPv6.
  return [...new Map(ports.map((port) => [JSON.stringify(port), port])).values()];
}

/** Every container of an engine, stopped ones too. Each is inspected, so this is not for a login. */
export async function readContainerSetups(engine: Engine): Promise<ContainerSetup[]> {
  const { listed, isPodman } = await engine.list();
  const containers = listed.map((entry) => containerOf(entry, isPodman));
  const inspected: Awaited<ReturnType<Engine["inspect"]>> = [];
  for (let start = 0; start < containers.length; start += MOST_INSPECTIONS)
    inspected.push(
      ...(await engine.inspect(containers.slice(start, start + MOST_INSPECTIONS).map(({ id }) => id))),
    );
  return containers.flatMap(({ id, name, engine, state, project }, index) => {
    const json = inspected[index];
    if (json instanceof Error) throw json;
    if (!json) return [];
    const labels = Object.entries(json.Config?.Labels ?? {}).map(([key, value]) => [key, String(value)]);
    return {
      id,
      name,
      engine,
      state,
      project,
      restartPolicy: json.HostConfig ? (textOf(json.HostConfig.RestartPolicy?.Name) ?? "no") : null,
      isRemovedOnExit: json.HostConfig?.AutoRemove === true,
      labels: Object.fromEntries(labels),
      ports: portsOf(json),
    };
  });
}
