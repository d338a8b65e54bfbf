import type { SystemFiles } from "../../host/files.ts";

/** Loopback, and the interfaces that containers and virtual machines add, whose traffic a real one carries too. */
export function isVirtualInterface(name: string): boolean {
  return /^(?:lo$|veth|docker|br-[\da-f]{12}$|virbr|vnet|cni|flannel|cali|cilium|kube-|lxc|lxd|incusbr|podman|fw(?:br|pr|ln)|tap\d+i|vb-|ve-|vz-|ifb|dummy|nodelocaldns)/.test(
    name,
  );
}

/** A bridge is real if it leads to a real port, as br0 and vmbr0 do. */
export function isRealInterface(files: SystemFiles, name: string): boolean {
  if (isVirtualInterface(name)) return false;
  const directory = `/sys/class/net/${name}`;
  return (
    !files.exists(`${directory}/bridge`) ||
    files.list(`${directory}/brif`).some((port) => !isVirtualInterface(port))
  );
}

/** Tunnels say "unknown" while they work. */
export function linkState(files: SystemFiles, name: string): "up" | "down" | null {
  const state = files.readValue(`/sys/class/net/${name}/operstate`);
  return state === null ? null : state === "up" || state === "unknown" ? "up" : "down";
}

const IFF_UP = 1;

/** Why a link is down: it was switched off, or has no signal. Null if it is up, or does not exist. */
export function downCause(files: SystemFiles, name: string): "off" | "no carrier" | null {
  if (linkState(files, name) !== "down") return null;
  return (files.readNumber(`/sys/class/net/${name}/flags`) ?? IFF_UP) & IFF_UP ? "no carrier" : "off";
}
