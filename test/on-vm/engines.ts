// Real containers and bonds. The image has the engines switched off, and these commands start what they need.

const IMAGE = `
  mkdir -p /root/box/bin
  cp /bin/busybox /root/box/bin
  for name in sh sleep tail true false; do ln -sf busybox /root/box/bin/$name; done`;

export const START_DOCKER = `${IMAGE}
  systemctl start docker
  tar -C /root/box -c . | docker import - box`;

export const START_PODMAN = `${IMAGE}
  tar -C /root/box -c . | podman import --quiet - box`;

/** A network takes long to set up under emulation, so only a container that publishes a port has one. */
const run = (engine) => `${engine} run --detach --network none --name`;

/** `stopped` ends with code 137, as a container that ran out of memory does. */
export const healthyContainers = (engine) => `
  ${engine} run --detach --name ${engine}-db --restart always --label tier=data --publish 127.0.0.1:${engine === "docker" ? 5432 : 5433}:5432 box sleep 9999999
  ${run(engine)} ${engine}-stopped box sleep 9999999
  ${engine} stop -t 0 ${engine}-stopped`;

/** Each probe is dear under emulation. Docker's first comes just after the start period, where a failure counts. */
const PROBE_ONCE = "--health-start-period 30s --health-start-interval 31s";

export const sickContainers = (engine) => `
  ${run(engine)} ${engine}-broken box sh -c 'echo no config >&2; exit 3'
  ${run(engine)} ${engine}-greedy --memory 16m box tail /dev/zero
  ${run(engine)} ${engine}-sick --health-cmd 'echo refused; exit 1' --health-retries 1 \
    --health-timeout 10m --health-interval 1h ${engine === "docker" ? PROBE_ONCE : ""} box sleep 9999999
  ${engine} wait ${engine}-broken ${engine}-greedy
  until ${engine} inspect ${engine}-sick | grep -q '"unhealthy"'; do sleep 1; done
  journalctl --sync`;

const linksUp = (count) =>
  `until [ "$(grep -A1 '^Slave Interface' /proc/net/bonding/bond0 | grep -c ': up$')" = ${count} ]; do sleep 0.2; done`;

/** Each link is one end of a veth pair, whose other end stands for the switch. */
export const BUILD_BOND = `
  modprobe bonding max_bonds=0
  ip link add bond0 type bond mode active-backup miimon 100
  for n in 0 1; do
    ip link add e$n type veth peer name switch$n
    ip link set e$n master bond0
    ip link set switch$n up
  done
  ip link set bond0 up
  ${linksUp(2)}`;

export const PULL_CABLE = `
  ip link set switch1 down
  ${linksUp(1)}`;

/** One filesystem and one swap area by fstab, and one of each by hand. The image of the line with nofail is missing. */
export const ADD_STORAGE = `
  mkdir -p /srv/listed /srv/by-hand /srv/spare
  mkfs.ext4 -q -L listed /dev/vdc
  mkfs.ext4 -q /dev/vdd
  mkswap -q -L listed-swap /dev/vde
  mkswap -q /dev/vdf
  udevadm trigger --settle /dev/vdc /dev/vde
  echo 'LABEL=listed /srv/listed ext4 defaults' >>/etc/fstab
  echo 'LABEL=listed-swap none swap sw' >>/etc/fstab
  echo '/srv/gone.img /srv/spare ext4 loop,nofail' >>/etc/fstab
  systemctl daemon-reload
  mount /srv/listed
  mount /dev/vdd /srv/by-hand
  swapon /dev/vde /dev/vdf`;

/** What is there by the system's own tools, named as in the ids of reboot-check. */
export const LIST_WHAT_IS_THERE = `
  set -o pipefail
  { docker ps --format '{{.Names}}'; podman ps --format '{{.Names}}'; } | sed 's/^/container:/'
  ip -brief link show type bond | awk '{ print "bond:" $1 }'
  findmnt --list --noheadings --output TARGET | sed -n 's|^/srv/|mount:&|p'
  swapon --show=NAME --noheadings --raw | sed 's/^/swap:/'`;
