import type { Host } from "../../../host/host.ts";
import { textOf } from "./engine.ts";
import { storedContainers } from "./podman-storage.ts";
import { socketEngine } from "./socket-engine.ts";
import { engineSockets } from "./sockets.ts";

/** Null if it has been removed, or no engine that we may ask has it. */
export async function containerName(host: Host, id: string): Promise<string | null> {
  const stored = storedContainers(host).find((each) => each.id === id);
  if (stored) return stored.name;
  const answers = await Promise.allSettled(
    engineSockets(host).map((socket) => socketEngine(host, socket).inspect([id])),
  );
  const found = answers.flatMap((answer) => (answer.status === "fulfilled" ? answer.value : []));
  const names = found.map((json) => (json instanceof Error ? null : textOf(json?.Name)));
  return names.find(Boolean)?.replace(/^\//, "") ?? null;
}
