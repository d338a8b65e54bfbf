import { killGroup } from "../host/children.ts";
import type { Host } from "../host/host.ts";
import { listenToParent, sendToParent } from "../host/worker.ts";
import type { FromPlugin, ToPlugin } from "../probes/services/plugins/protocol.ts";
import { manifestAt } from "./manifest.ts";
import { Registry } from "./registry.ts";
import { requireTrustedPlugin } from "./trust.ts";

/** The first line, and the place in the plugin if the runtime gives one. */
function messageOf(error: unknown, path: string): string {
  const message =
    (error instanceof Error ? error.message : String(error)).split("\n")[0] || "it threw an empty error";
  const isSlip = error instanceof TypeError || error instanceof ReferenceError || error instanceof RangeError;
  const frame = isSlip ? error.stack?.split("\n").find((line) => line.includes(path)) : undefined;
  const place = /([^/]+:\d+):\d+\)?$/.exec(frame ?? "")?.[1];
  return place ? `${message} (${place})` : message;
}

async function load(host: Host, path: string, name: string, settings: Record<string, unknown>) {
  requireTrustedPlugin(host, path);
  const manifest = manifestAt(path);
  const { importModule } = await import("./import-module.ts");
  const module = manifest ? `${path}/${manifest.main}` : path;
  const { default: setup } = await importModule(module).catch((error: unknown) => {
    throw new Error(`cannot load ${module}: ${messageOf(error, path)}`);
  });
  if (typeof setup !== "function") throw new Error(`the default export of ${path} is not a function`);
  const registry = new Registry(host, name, settings);
  await setup(registry.api);
  return registry;
}

/** What a plugin's own process does: loads it, and answers the parent's questions. */
export async function servePlugin(host: Host, path: string): Promise<void> {
  const send = (message: FromPlugin) => sendToParent(message);
  // Nothing of ours is left to run after a signal, and a handler would let a spinning plugin ignore it.
  for (const signal of ["SIGHUP", "SIGINT", "SIGQUIT", "SIGTERM"]) process.removeAllListeners(signal);
  process.on("uncaughtException", (error) => {
    send({ crash: messageOf(error, path) });
    process.exit(1);
  });
  Error.stackTraceLimit = 10;
  let loaded: Promise<Registry> | undefined;
  await listenToParent(async (message: ToPlugin) => {
    if (!("request" in message)) {
      loaded = load(host, path, message.name, message.settings);
      loaded.catch(() => undefined);
      return;
    }
    try {
      send({ id: message.id, answer: await (await loaded)?.answer(message.request) });
    } catch (error) {
      send({ id: message.id, error: messageOf(error, path) });
    }
  });
  // The parent was killed, and cannot clean up after us.
  killGroup(process.pid);
}
