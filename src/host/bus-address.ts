import { orNull } from "./errors.ts";
import type { SystemFiles } from "./files.ts";
import type { Environment } from "./private-directory.ts";

export type BusKind = "system" | "user";

function socketIn(address: string | undefined): string | null {
  const path = /(?:^|;)unix:(?:[^;]*,)?path=([^,;]+)/.exec(address ?? "")?.[1];
  return path ? orNull(() => decodeURIComponent(path)) : null;
}

export function busSocketPath(kind: BusKind, env: Environment, files: SystemFiles, uid: number): string {
  if (kind === "system")
    return socketIn(env.DBUS_SYSTEM_BUS_ADDRESS) ?? files.locate("/run/dbus/system_bus_socket");
  const runtimeDirectory = env.XDG_RUNTIME_DIR || files.locate(`/run/user/${uid}`);
  return socketIn(env.DBUS_SESSION_BUS_ADDRESS) ?? `${runtimeDirectory}/bus`;
}
