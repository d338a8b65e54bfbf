import { APT_FILES, aptGet, interfaces, ip, last, linux, loginBy, running } from "../parts.ts";

/** A small web server with nothing wrong. It must never raise an alert. */
export default {
  files: {
    ...linux({
      hostname: "web-1",
      os: "Debian GNU/Linux 12 (bookworm)",
      kernel: "6.1.0-28-cloud-amd64",
      daysUp: 12.18,
      load: "0.08 0.12 0.10",
      cpu: { model: "AMD EPYC 7543 32-Core Processor", cores: 2, mhz: 2794.748 },
      memory: { total: 3916, available: 3104 },
    }),
    ...interfaces({ eth0: "up" }),
    ...APT_FILES,
    "/boot/vmlinuz-6.1.0-27-cloud-amd64": "",
    "/boot/vmlinuz-6.1.0-28-cloud-amd64": "",
  },
  setUp: loginBy("admin"),
  mounts: [
    ["/", "ext4", { source: "/dev/vda1", size: 40, used: 0.23, rotational: false }],
    ["/boot/efi", "vfat", { source: "/dev/vda15", size: 0.125, used: 0.09, rotational: false }],
    ["/proc", "proc"],
    ["/run", "tmpfs", { size: 0.4, used: 0.01 }],
    ["/run/credentials/getty@tty1.service", "tmpfs", { size: 0.001, used: 1 }],
  ],
  programs: {
    "apt-get": aptGet(),
    ip: ip({ eth0: ["192.0.2.10/24", "2001:db8::10/64", "fe80::10/64"] }),
    last: last(
      ["admin", "pts/0", "198.51.100.7", "2026-07-15T17:58", "still logged in"],
      ["deploy", "pts/0", "198.51.100.20", "2026-07-14T09:12", "2026-07-14T09:15"],
      ["reboot", "system boot", "6.1.0-28-cloud-amd64", "2026-07-03T13:40", "still running"],
    ),
  },
  units: { "ssh.service": running(6), "cron.service": running(1), "nginx.service": running(42) },
  certificates: { "www.example.org": 61 },
  runs: {
    "colours.ansi": { args: ["--motd"] },
    "metrics.prom": { args: ["--format", "prometheus"] },
    "nagios.txt": { args: ["--format", "nagios"] },
    "line.txt": { args: ["--format", "line"] },
    "verdict.txt": { args: ["--exit-status", "--only", "alerts"] },
  },
};
