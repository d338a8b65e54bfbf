import { GiB, NOW } from "../../support/machine.ts";
import { APT_FILES, aptGet, hwmon, interfaces, ip, last, lines, linux, loginBy, running } from "../parts.ts";

const ZPOOL_STATUS = `  pool: backup
 state: DEGRADED
  scan: resilver in progress since Wed Jul 15 14:02:11 2026
\t1.10T resilvered, 37.52% done, 05:12:40 to go
config:

\tNAME        STATE     READ WRITE CKSUM
\tbackup      DEGRADED     0     0     0
\t  mirror-0  DEGRADED     0     0     0
\t    sde     ONLINE       0     0     0
\t    sdf     FAULTED     12    40     0  too many errors

errors: No known data errors

  pool: tank
 state: ONLINE
  scan: scrub repaired 0B in 06:10:02 with 0 errors on Sun Jul 12 06:34:03 2026
config:

\tNAME        STATE     READ WRITE CKSUM
\ttank        ONLINE       0     0     0
\t  raidz1-0  ONLINE       0     0     0
\t    sdb     ONLINE       0     0     0
\t    sdc     ONLINE       0     0     0
\t    sdd     ONLINE       0     0     0

errors: No known data errors
`;

/** Four weeks of samples, two a day, from the GiB that were free so many days ago. */
const history = (freeAt) =>
  Array.from({ length: 56 }, (_, index) => (56 - index) / 2).map((daysAgo) => [
    NOW / 1000 - daysAgo * 86_400,
    Math.round(freeAt(daysAgo) * GiB),
  ]);

const HISTORY = {
  "/": history((daysAgo) => 95.7 + (daysAgo % 7) * 0.6),
  "/backup": history((daysAgo) => 600 + daysAgo * 14 + (daysAgo % 2) * 9),
  "/tank": history((daysAgo) => (daysAgo > 11 ? 6900 : 5600)),
};

/** Two pools, one of them resilvering. The ARC fills the memory, which is no cause for an alert. */
export default {
  files: {
    ...linux({
      hostname: "nas",
      os: "Ubuntu 24.04.2 LTS",
      kernel: "6.8.0-60-generic",
      daysUp: 88.3,
      load: "2.10 1.95 1.70",
      cpu: { model: "Intel(R) Atom(TM) CPU C3758 @ 2.20GHz", cores: 8, mhz: 2200 },
      memory: { total: 32000, available: 2400 },
    }),
    ...interfaces({ bond0: "up", eno1: "up", eno2: "up" }),
    ...APT_FILES,
    ...hwmon(0, "coretemp", { "Package id 0": 48, "Core 0": 46, "Core 1": 47 }),
    ...hwmon(1, "drivetemp", { temp1: 38 }),
    "/sys/module/zfs/version": "2.2.2\n",
    "/proc/spl/kstat/zfs/arcstats": lines("name type data", `c_min 4 ${GiB}`, `size 4 ${24 * GiB}`),
    "/var/lib/sysstatus/disk-history.json": JSON.stringify({ version: 1, mounts: HISTORY }),
  },
  runs: { "page.html": { args: ["--format", "html"] } },
  setUp: loginBy("admin"),
  mounts: [
    ["/", "ext4", { source: "/dev/sda2", size: 110, used: 0.12, rotational: false }],
    ["/tank", "zfs", { source: "tank", device: "0:41" }],
    ["/tank/media", "zfs", { source: "tank/media", device: "0:42", size: 13600, used: 0.588 }],
    ["/tank/photos", "zfs", { source: "tank/photos", device: "0:43", size: 6700, used: 0.164 }],
    ["/backup", "zfs", { source: "backup", device: "0:44" }],
  ],
  programs: {
    "apt-get": aptGet(),
    ip: ip({ bond0: ["192.0.2.40/24"] }),
    last: last(["admin", "pts/0", "192.0.2.5", "2026-07-15T13:55", "2026-07-15T14:10"]),
    zfs: { "list *": lines(`backup\t${3000 * GiB}\t${600 * GiB}`, `tank\t${9100 * GiB}\t${5600 * GiB}`) },
    zpool: { status: ZPOOL_STATUS },
  },
  units: { "ssh.service": running(5), "cron.service": running(1), "smbd.service": running(88) },
};
