import { FAILED } from "../../support/bus.ts";
import { GiB, NOW } from "../../support/machine.ts";
import healthy from "../healthy-vm/host.ts";
import { aptGet, last, lines, running } from "../parts.ts";

const HOUR = 3_600_000;

/** /var has lost 1 GiB a day for three days. */
const FILLING = Array.from({ length: 72 }, (_, index) => 72 - index).map((hoursAgo) => [
  (NOW - hoursAgo * HOUR) / 1000,
  Math.round((6 + hoursAgo / 24) * GiB),
]);

const ADDED = NOW - 9 * HOUR;

/** The healthy web server after a bad night. The manual's examples and pictures show it. */
export default {
  ...healthy,
  files: {
    ...healthy.files,
    "/home/backups/db-2026-07-12.tar": "",
    "/var/lib/sysstatus/disk-history.json": JSON.stringify({ version: 1, mounts: { "/var": FILLING } }),
    "/var/log/dpkg.log": lines(
      "2026-07-14 06:12:41 upgrade openssl:amd64 3.0.15-1 3.0.16-1",
      "2026-07-14 06:12:44 upgrade nginx:amd64 1.22.1-9 1.22.1-10",
      "2026-07-14 09:13:09 install htop:amd64 <none> 3.2.2-2",
    ),
    "/var/lib/sysstatus-public/changes.json": JSON.stringify({
      version: 1,
      sampled: NOW - 300_000,
      events: [
        {
          kind: "account",
          subject: "carla",
          action: "added",
          message: "carla was added, and is in sudo",
          after: ADDED - 900_000,
          time: ADDED,
          seen: ADDED,
          tick: 0,
        },
      ],
    }),
  },
  hoursOld: { "/home/backups/db-2026-07-12.tar": 74 },
  mounts: [
    ["/", "ext4", { source: "/dev/vda1", size: 40, used: 0.23, rotational: false }],
    ["/var", "xfs", { source: "/dev/vdb", size: 50, used: 0.87, rotational: false }],
  ],
  programs: {
    ...healthy.programs,
    "apt-get": aptGet(["tzdata", "vim"], ["curl"]),
    last: last(
      ["deploy", "pts/0", "198.51.100.20", "2026-07-14T09:12", "2026-07-14T09:15"],
      ["admin", "pts/0", "198.51.100.7", "2026-07-12T16:30", "2026-07-12T16:52"],
    ),
    sudo: "",
  },
  units: {
    "ssh.service": running(6),
    "nginx.service": running(42),
    "redis.service": running(96),
    "worker.service": {},
    "backup.service": {
      ...FAILED,
      properties: {
        StateChangeTimestamp: ["t", BigInt((NOW - 2 * HOUR) * 1000)],
        Result: ["s", "exit-code"],
        ExecMainCode: ["i", 1],
        ExecMainStatus: ["i", 3],
      },
    },
  },
  certificates: {},
  runs: {},
};
