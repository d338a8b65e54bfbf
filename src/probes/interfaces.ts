/** Loopback, and the interfaces that containers and virtual machines add, whose traffic a real one carries too. */
export function isVirtualInterface(name: string): boolean {
  return /^(?:lo$|veth|docker|br-[\da-f]{12}$|virbr|vnet|cni|flannel|cali|cilium|kube-|lxc|lxd|incusbr|podman|fw(?:br|pr|ln)|tap\d+i|vb-|ve-|vz-|ifb|dummy|nodelocaldns)/.test(
    name,
  );
}
