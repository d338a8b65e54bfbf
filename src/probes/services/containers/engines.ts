import type { Host } from "../../../host/host.ts";
import type { Engine } from "./engine.ts";
import { podmanCommand } from "./podman-command.ts";
import { socketEngine } from "./socket-engine.ts";
import { engineSockets, needsPodmanCommand } from "./sockets.ts";

/** Every engine that can be asked without waking it. Asking Podman may start a program, so this is not for a login. */
export function findEngines(host: Host, chosen: string[] | null = null): Engine[] {
  return [
    ...engineSockets(host, chosen).map((socket) => socketEngine(host, socket)),
    ...(needsPodmanCommand(host, chosen) ? [podmanCommand(host)] : []),
  ];
}
