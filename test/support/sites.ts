import { SERVERS } from "../../src/probes/network/sites/servers.ts";
import { Machine } from "./machine.ts";

export const processLine = (pid, name, started) => `${pid} (${name}) S 1${" 0".repeat(17)} ${started} 0 0`;

/** A machine on which one server runs as process 500, with an invented config. */
export function serverMachine(unit, text, files = {}) {
  const { config, pidFile } = SERVERS.find((server) => server.unit === unit);
  return new Machine({
    [config]: text,
    [pidFile]: "500\n",
    "/proc/500/stat": processLine(500, unit, 100),
    ...files,
  });
}
