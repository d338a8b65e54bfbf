/** The ATA and the SCSI drive take the names sda and sdb in either order. */
export const ATA = "$(realpath /dev/disk/by-id/ata-*ATA0001)";
export const SCSI = "$(realpath /dev/disk/by-id/scsi-*)";

/** Healthy storage of every kind. The thin volume `small` is written to its end, which is no fault. */
export const BUILD_STORAGE = `
  mkdir -p /srv/ext4 /srv/btrfs
  mdadm --create /dev/md0 --run --quiet --level=1 --raid-devices=2 --size=32M --assume-clean /dev/vdc /dev/vdd
  mkfs.btrfs --quiet --data raid1 --metadata raid1 /dev/vde /dev/vdf
  mount /dev/vde /srv/btrfs
  mkfs.ext4 -q /dev/vdg
  mount -o errors=remount-ro /dev/vdg /srv/ext4
  vgcreate thin /dev/vdh
  lvcreate --type thin-pool --size 16M --monitor n --name pool thin
  lvchange --errorwhenfull y thin/pool
  lvcreate --thinpool pool --virtualsize 4M --name small thin
  lvcreate --thinpool pool --virtualsize 64M --name large thin
  vgcreate safe /dev/vdi ${SCSI}
  lvcreate --type raid1 --size 8M --nosync --monitor n --name mirror safe
  dd if=/dev/zero of=/dev/thin/small bs=1M count=4 oflag=direct status=none`;

/** What causes each fault that a command in the machine can cause. */
export const FAULTS = {
  array: "mdadm /dev/md0 --fail /dev/vdd",
  ext4: `
    echo test >/sys/fs/ext4/vdg/trigger_fs_error
    until [ "$(cat /sys/fs/ext4/vdg/errors_count)" != 0 ]; do sleep 0.2; done`,
  btrfs: `
    umount /srv/btrfs
    wipefs --all --quiet /dev/vdf
    udevadm settle
    btrfs device scan --forget
    mount -o degraded /dev/vde /srv/btrfs`,
  oom: `
    systemd-run --quiet --wait --unit=glutton -p MemoryMax=32M tail /dev/zero || true
    systemctl reset-failed glutton
    journalctl --sync`,
  pool: "dd if=/dev/zero of=/dev/thin/large bs=1M count=32 oflag=direct status=none || true",
  physicalVolume: `echo 1 >/sys/block/$(basename ${SCSI})/device/delete; udevadm settle`,
};
