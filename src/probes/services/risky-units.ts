/** Names of units without their instance and type. A trailing * stands for any ending. */
const RISKY = {
  network: `networking network network-manager NetworkManager* ifup ifupdown* systemd-networkd netplan* wicked* connman
    netctl* dhcpcd* dhclient* wpa_supplicant* iwd hostapd ModemManager ppp* teamd openvswitch* ovs* ovn* frr bird*
    keepalived`,
  firewall: "firewalld ufw nftables iptables ip6tables netfilter-persistent shorewall* ferm pve-firewall",
  tunnels: `openvpn* wg-quick wireguard* strongswan* ipsec xl2tpd pptpd ocserv openconnect* openfortivpn tinc
    tailscaled zerotier* nebula netbird* softether* cloudflared* warp-svc autossh*`,
  containers: `docker dockerd containerd cri-docker crio podman* libpod* container container-* k3s* k0s* rke2* kubelet
    microk8s nomad lxc* lxd* incus* systemd-nspawn pve-container`,
  guests: `libvirt* virtqemud virtlxcd virtxend virtlogd virtlockd virtnetworkd qemu-kvm xen* vbox* virtualbox
    pve-guests pve-ha-* pve-cluster corosync pacemaker watchdog-mux`,
  storage: "iscsi* open-iscsi multipathd drbd* nbd rbdmap ceph* glusterfsd",
  sessions: `dbus dbus-broker systemd-logind user display-manager gdm* xdm kdm sddm lightdm getty serial-getty
    console-getty autovt xrdp* vncserver tigervncserver`,
  // These would do the work of a boot once more.
  bootScripts: "rc-local rc.local cloud-init* cloud-config cloud-final google-startup-scripts",
};

const NAMES = Object.values(RISKY).flatMap((names) => names.split(/\s+/));

/** Whether a restart can cut the network, end sessions, containers or guests, or take their disks away. */
export function isRiskyToRestart(unit: string): boolean {
  const name = unit.replace(/@.*|\.(?:service|socket|scope)$/, "");
  // A snap's unit is snap.PACKAGE.PROGRAM.
  const words = name.startsWith("snap.") ? name.split(".").slice(1) : [name];
  return NAMES.some((risky) =>
    words.some((word) => (risky.endsWith("*") ? word.startsWith(risky.slice(0, -1)) : word === risky)),
  );
}
