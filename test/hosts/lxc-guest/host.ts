import { interfaces, ip, last, linux } from "../parts.ts";

/** An Alpine container without systemd, whose memory limit is far below what its host has. */
export default {
  files: {
    ...linux({
      hostname: "ct-104",
      os: "Alpine Linux v3.21",
      kernel: "6.8.12-4-pve",
      daysUp: 3.5,
      load: "0.42 0.51 0.47",
      cpu: { model: "Intel(R) Core(TM) i5-8500T CPU @ 2.10GHz", cores: 2, mhz: 2100 },
      memory: { total: 32000, available: 18000 },
      swap: { total: 8192, free: 8000 },
    }),
    ...interfaces({ eth0: "up" }),
    "/proc/pressure/memory": "full avg10=21.40 avg60=18.02 avg300=14.10 total=912000000\n",
    "/proc/1/comm": "init\n",
    "/proc/1/environ": "container=lxc\0",
    "/sys/fs/cgroup/memory.max": "536870912\n",
    "/sys/fs/cgroup/memory.current": "301989888\n",
    "/sys/fs/cgroup/memory.stat": "anon 180000000\ninactive_file 67108864\n",
    "/sys/fs/cgroup/memory.swap.max": "268435456\n",
    "/sys/fs/cgroup/memory.swap.current": "4194304\n",
    "/lib/apk/db/installed": "P:musl\n\nP:busybox\n",
    "/var/cache/apk/APKINDEX.0a1b2c3d.tar.gz": "",
  },
  hoursOld: { "/lib/apk/db/installed": 72 },
  mounts: [
    ["/", "zfs", { source: "rpool/data/subvol-104-disk-0", device: "0:52", size: 8, used: 0.35 }],
    ["/sys/devices/system/cpu", "fuse.lxcfs"],
    ["/dev", "tmpfs"],
  ],
  programs: {
    apk: { "--no-network version *": "Installed:    Available:\nmusl-1.2.5-r8 < 1.2.5-r9\n" },
    ip: ip({ eth0: ["192.0.2.104/24"] }),
    last: last(["root", "tty1", "", "2026-07-12T06:05", "2026-07-12T06:31"]),
  },
};
