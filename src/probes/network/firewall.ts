import { orNull } from "../../host/errors.ts";
import type { SystemFiles } from "../../host/files.ts";
import { type Host, runFailure } from "../../host/host.ts";
import { readProcess } from "../../host/process-table.ts";
import { isRecord } from "../../util/lists.ts";

export interface PublishedPort {
  container: string;
  /** The host's port, and the one in the container that it leads to. */
  port: number;
  inner: number;
  composeDirectory: string | null;
}

const MAX_BYTES = 1024 * 1024;

export function isUfwOn(files: SystemFiles): boolean {
  return /^ENABLED=["']?yes/im.test(files.read("/etc/ufw/ufw.conf", MAX_BYTES) ?? "");
}

/** Whether ufw itself would let everyone reach a TCP port. The first rule for it decides. */
export function ufwAdmitsAll(files: SystemFiles, port: number): boolean {
  const rules = (files.read("/etc/ufw/user.rules", MAX_BYTES) ?? "").matchAll(
    /^### tuple ### (allow|limit|deny|reject)\S* (?:tcp|any) (\S+) 0\.0\.0\.0\/0 any 0\.0\.0\.0\/0 (?:\S+ \S+ )?in(?: |$)/gm,
  );
  const covers = (range: string) => {
    const [first = 0, last = first] = range.split(":").map(Number);
    return range === "any" || (first <= port && port <= last);
  };
  const action = [...rules].find(([, , ports = ""]) => ports.split(",").some(covers))?.[1];
  if (action) return action === "allow" || action === "limit";
  return /^DEFAULT_INPUT_POLICY="?ACCEPT/m.test(files.read("/etc/default/ufw", MAX_BYTES) ?? "");
}

/** A call to its socket would start a Docker that is stopped. */
export function isDockerRunning(files: SystemFiles): boolean {
  const pid = files.readNumber("/run/docker.pid");
  return pid !== null && readProcess(files, pid)?.name === "dockerd";
}

/** The TCP ports that Docker's running containers publish on every address. */
export async function portsOnEveryAddress(host: Host): Promise<PublishedPort[]> {
  const { textOf } = await import("../services/containers/engine.ts");
  const { get } = await import("../services/containers/socket-engine.ts");
  const { json } = await get(host, host.files.locate("/run/docker.sock"), "/containers/json");
  if (!Array.isArray(json)) throw new Error("Docker did not answer with a list of containers");
  return json.filter(isRecord).flatMap(({ Id, Names, Ports, Labels }) => {
    const names = (Array.isArray(Names) ? Names : []).map((name) => String(name).replace(/^\//, ""));
    const container = names.find((name) => !name.includes("/")) ?? String(Id).slice(0, 12);
    const composeDirectory = textOf(isRecord(Labels) && Labels["com.docker.compose.project.working_dir"]);
    return (Array.isArray(Ports) ? Ports : [])
      .filter(isRecord)
      .flatMap(({ IP, Type, PublicPort: port, PrivatePort: inner }) =>
        Type === "tcp" && (IP === "0.0.0.0" || IP === "::") && typeof port === "number"
          ? { container, port, inner: Number(inner), composeDirectory }
          : [],
      );
  });
}

/** Whether Docker forwards published ports itself, ahead of ufw, with no rule of the admin's in the way. */
export async function forwardsUnfiltered(host: Host): Promise<boolean> {
  const settings = orNull(() => JSON.parse(host.files.read("/etc/docker/daemon.json", MAX_BYTES) ?? "{}"));
  if (settings?.iptables === false) return false;
  if (settings?.["firewall-backend"] === "nftables") return true;
  const result = await host.run("iptables", ["-w", "2", "-S", "DOCKER-USER"]);
  // Docker makes the chain unless it was told to leave the firewall alone.
  if (/no chain|does not exist/i.test(result.stderr)) return false;
  if (result.exitCode !== 0) throw runFailure("iptables", result);
  return !/^-A DOCKER-USER (?!-j RETURN$)/m.test(result.stdout);
}
