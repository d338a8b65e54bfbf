import { FAILED } from "../../support/bus.ts";
import { GiB, NOW } from "../../support/machine.ts";
import {
  APT_FILES,
  aptGet,
  container,
  hwmon,
  interfaces,
  ip,
  last,
  lines,
  linux,
  loginBy,
  running,
} from "../parts.ts";
import runs from "./runs.ts";

const MDSTAT = `Personalities : [raid1] [raid5]
md0 : active raid1 sda1[0] sdb1[1](F)
      976630464 blocks super 1.2 [2/1] [U_]

md1 : active raid5 sdc1[0] sdd1[1] sde1[3]
      1953260544 blocks super 1.2 level 5, 512k chunk, algorithm 2 [3/2] [UU_]
      [====>................]  recovery = 23.4% (228531528/976630272) finish=92.1min speed=135000K/sec

unused devices: <none>
`;

/** /var has lost 10 GiB a day for three days, and has 30 GiB left. */
const FILLING = Array.from({ length: 72 }, (_, index) => 72 - index).map((hoursAgo) => [
  NOW / 1000 - hoursAgo * 3600,
  Math.round((30 + (hoursAgo * 10) / 24) * GiB),
]);

/** The ids lie above the kernel's highest, so that none is that of the program under test. */
const pidOf = (number) => 5_000_000 + number;

function task(number, name, mebibytes, { uid = 0, state = "S", parent = 1 } = {}) {
  const pid = pidOf(number);
  return {
    [`/proc/${pid}/stat`]: `${pid} (${name}) ${state} ${parent} 0 0 0 -1 0 0 0 0 0 900 100 0 0 20 0 1 0 5000 0 ${mebibytes * 256}\n`,
    [`/proc/${pid}/status`]: lines(
      `Name:\t${name}`,
      `Uid:\t${uid}\t${uid}`,
      `VmRSS:\t${mebibytes * 1024} kB`,
    ),
  };
}

const zombie = (number) => task(number, "convert", 0, { state: "Z", parent: pidOf(2) });

const jail = (failed, banned) =>
  lines(
    `|- Currently failed:\t${failed}`,
    `|- Total failed:\t${failed * 90}`,
    `|- Currently banned:\t${banned}`,
    `\`- Total banned:\t${banned * 12}`,
  );

const sessionPath = (id) => `/org/freedesktop/login1/session/_3${id}`;

const session = (kind, tty, from, minutesAgo) => ({
  Class: ["s", kind],
  State: ["s", "active"],
  TTY: ["s", tty],
  RemoteHost: ["s", from],
  Service: ["s", from ? "sshd" : "login"],
  Timestamp: ["t", BigInt(NOW - minutesAgo * 60_000) * 1000n],
});

function sampled(hoursAgo, kind, subject, action, message) {
  const time = NOW - hoursAgo * 3_600_000;
  return { kind, subject, action, message, after: time - 900_000, time, seen: time, tick: 0 };
}

/** A database server on which something is wrong in every section. */
export default {
  files: {
    ...linux({
      hostname: "db-1",
      os: "Debian GNU/Linux 12 (bookworm)",
      kernel: "6.1.0-28-amd64",
      daysUp: 203.27,
      load: "9.41 8.90 8.05",
      cpu: { model: "Intel(R) Xeon(R) CPU E3-1230 v6 @ 3.50GHz", cores: 4, mhz: 3500 },
      memory: { total: 16000, available: 960 },
      swap: { total: 4096, free: 512 },
    }),
    ...interfaces({ eno1: "up", eno2: "down" }),
    ...APT_FILES,
    ...hwmon(0, "coretemp", { "Package id 0": 91, "Core 0": 88, "Core 1": 79 }),
    ...hwmon(1, "nvme", { Composite: 54 }),
    ...task(1, "postgres", 9200, { uid: 64_001 }),
    ...task(2, "java", 4100, { uid: 64_002 }),
    ...task(3, "dockerd", 180),
    ...task(4, "sshd", 8),
    ...Object.assign({}, ...[10, 11, 12, 13, 14, 15].map(zombie)),
    "/etc/passwd": lines("root:x:0:0::/root:/bin/sh", "postgres:x:64001:64001::/var/lib/postgresql:/bin/sh"),
    "/proc/mdstat": MDSTAT,
    "/sys/fs/ext4/md0/errors_count": "3\n",
    "/var/lib/sysstatus-public/changes.json": JSON.stringify({
      version: 1,
      sampled: NOW - 300_000,
      events: [
        sampled(9, "account", "carla", "added", "carla was added, and is in sudo"),
        sampled(2, "port", "5432/tcp", "opened", "port 5432 is new (postgres)"),
      ],
    }),
    "/var/log/dpkg.log": lines(
      "2026-07-09 06:10:02 upgrade curl:amd64 7.88.1-10 7.88.1-11",
      "2026-07-15 06:12:40 upgrade libssl3:amd64 3.0.15-1 3.0.16-1",
      "2026-07-15 06:12:41 upgrade openssl:amd64 3.0.15-1 3.0.16-1",
      "2026-07-15 06:12:44 upgrade nginx:amd64 1.22.1-9 1.22.1-10",
      "2026-07-15 14:15:09 install htop:amd64 <none> 3.2.2-2",
    ),
    "/sys/fs/ext4/md0/last_error_time": `${NOW / 1000 - 5400}\n`,
    "/proc/pressure/memory": "full avg10=21.40 avg60=18.02 avg300=14.10 total=912000000\n",
    "/run/fail2ban/fail2ban.sock": "",
    "/run/reboot-required": "",
    "/run/reboot-required.pkgs": lines("linux-image-amd64", "libc6", "dbus", "systemd", "libc6"),
    "/sys/devices/system/cpu/cpu0/cpufreq/scaling_cur_freq": "3500000\n",
    "/sys/devices/system/cpu/cpu0/cpufreq/cpuinfo_min_freq": "800000\n",
    "/sys/devices/system/cpu/cpu0/cpufreq/cpuinfo_max_freq": "3900000\n",
    "/sys/devices/system/cpu/cpu1/cpufreq/scaling_cur_freq": "2100000\n",
    "/etc/fstab": "LABEL=media /mnt/media ext4 nofail 0 2\n",
    "/var/lib/sysstatus/disk-history.json": JSON.stringify({ version: 1, mounts: { "/var": FILLING } }),
  },
  setUp: loginBy("deploy"),
  mounts: [
    ["/", "ext4", { source: "/dev/md0", size: 50, used: 0.95, rotational: false }],
    ["/var", "xfs", { source: "/dev/md1", size: 200, used: 0.84, rotational: true }],
    ["/home", "ext4", { size: 100, used: 0.3, inodesUsed: 0.97, rotational: true }],
    ["/srv", "ext4", { size: 500, used: 0.52, superblock: "ro", rotational: true }],
    ["/tmp", "tmpfs", { size: 2, used: 0.85 }],
    ["/mnt/backup", "nfs4", { source: "nas:/backup", device: "0:60", error: "Stale file handle" }],
  ],
  programs: {
    "apt-get": aptGet(["tzdata", "vim", "rsync"], ["openssl", "libssl3"]),
    "fail2ban-client": {
      status: lines("Status", "|- Number of jail:\t2", "`- Jail list:\tnginx-http-auth, sshd"),
      "status sshd": jail(4, 17),
      "status nginx-http-auth": jail(1, 0),
    },
    ip: ip({ eno1: ["192.0.2.21/24", "2001:db8::21/64"], eno2: ["203.0.113.21/24"] }),
    last: last(
      ["admin", "pts/0", "198.51.100.7", "2026-07-15T17:45", "still logged in"],
      ["root", "tty1", "", "2026-07-15T15:00", "still logged in"],
      ["deploy", "pts/1", "2001:db8::77", "2026-07-14T22:10", "2026-07-15T01:25"],
      ["admin", "pts/2", "198.51.100.7", "2026-07-10T08:00", "gone - no logout"],
      ["admin", "pts/0", "198.51.100.7", "2025-12-24T09:30", "crash"],
    ),
    lastb: last(
      ["oracle", "ssh:notty", "203.0.113.99", "2026-07-15T17:01", "2026-07-15T17:01"],
      ["root", "ssh:notty", "203.0.113.99", "2026-07-15T03:12", "2026-07-15T03:12"],
      ["test", "ssh:notty", "203.0.113.98", "2026-07-13T03:12", "2026-07-13T03:12"],
    ).replace("wtmp", "btmp"),
    systemctl: { "--version": "systemd 252 (252.39-1)\n" },
  },
  units: {
    "ssh.service": running(8),
    "cron.service": {
      properties: { UnitFileState: ["s", "enabled"], WantedBy: ["as", ["multi-user.target"]] },
    },
    "multi-user.target": { active: "active", sub: "active" },
    "docker.service": running(180),
    "nginx.service": FAILED,
    "postgresql.service": running(9200),
    "fail2ban.service": running(31),
    "backup.service": FAILED,
    "mnt-archive.mount": FAILED,
  },
  bus: {
    "org.freedesktop.login1": {
      "/org/freedesktop/login1": {
        ListSessions: [
          "a(susso)",
          [
            ["1", 0, "root", "seat0", sessionPath(1)],
            ["2", 64_003, "admin", "", sessionPath(2)],
            ["3", 64_001, "postgres", "", sessionPath(3)],
          ],
        ],
      },
      [sessionPath(1)]: session("user", "tty1", "", 180),
      [sessionPath(2)]: session("user", "pts/0", "198.51.100.7", 15),
      [sessionPath(3)]: session("background", "", "", 1),
    },
  },
  containers: [
    container("exporter", "running", "Up 9 days (unhealthy)"),
    container("pooler", "running", "Up 9 days"),
  ],
  certificates: { "db.example.org": 12, "old.example.org": -3, "www.example.org": 70 },
  runs,
};
