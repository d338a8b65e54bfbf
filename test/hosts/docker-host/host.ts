import { container, interfaces, ip, last, lines, linux, running } from "../parts.ts";

const shop = { project: "shop" };

/** Containers in every state, with the mounts and interfaces that an engine leaves about. It uses dnf. */
export default {
  files: {
    ...linux({
      hostname: "apps-2",
      os: "Rocky Linux 9.5 (Blue Onyx)",
      kernel: "5.14.0-503.14.1.el9_5.x86_64",
      daysUp: 41.02,
      load: "1.84 2.02 1.77",
      cpu: { model: "Intel(R) Xeon(R) Gold 6230 CPU @ 2.10GHz", cores: 8, mhz: 2095.078 },
      memory: { total: 15700, available: 6200 },
      swap: { total: 4096, free: 3900 },
    }),
    ...interfaces({ ens3: "up", docker0: "up", "br-0a1b2c3d4e5f": "up", veth12ab34c: "up" }),
    "/run/docker.pid": "812\n",
    "/var/lib/rpm/rpmdb.sqlite": "",
    "/var/cache/dnf/baseos-0a1b/repodata/primary.xml.gz": "",
  },
  mounts: [
    ["/", "xfs", { source: "/dev/mapper/rl-root", size: 70, used: 0.31, rotational: false }],
    ["/var/lib/docker", "xfs", { source: "/dev/vdb", size: 200, used: 0.58, rotational: false }],
    ["/var/lib/docker/overlay2/0a1b/merged", "overlay"],
    ["/run/docker/netns/0a1b", "nsfs"],
  ],
  programs: {
    dnf: {
      "* check-update": {
        stdout: lines("curl.x86_64 7.76.1-31.el9 baseos", "tzdata.noarch 2026a-1.el9 baseos"),
        code: 100,
      },
      "* check-update --security": { stdout: lines("curl.x86_64 7.76.1-31.el9 baseos"), code: 100 },
    },
    ip: ip({ ens3: ["192.0.2.52/24"], docker0: ["172.17.0.1/16"], "br-0a1b2c3d4e5f": ["172.18.0.1/16"] }),
    last: last(["deploy", "pts/1", "198.51.100.20", "2026-07-15T16:20", "2026-07-15T16:24"]),
  },
  units: { "sshd.service": running(7), "crond.service": running(2), "docker.service": running(310) },
  containers: [
    container("shop-web-1", "running", "Up 6 days (healthy)", shop),
    container("shop-db-1", "running", "Up 6 days", shop),
    container("shop-search-1", "running", "Up 2 hours (unhealthy)", shop),
    container("shop-migrate-1", "exited", "Exited (0) 6 days ago", shop),
    container("shop-worker-1", "restarting", "Restarting (1) 12 seconds ago", shop),
    container("proxy", "running", "Up 5 weeks"),
    container("trial", "exited", "Exited (1) 8 months ago"),
    container("reports", "exited", "Exited (137) 3 hours ago", {
      inspect: { State: { OOMKilled: true }, RestartCount: 0 },
    }),
    container("scratch", "exited", "Exited (137) 2 days ago", {
      inspect: { State: { OOMKilled: false }, RestartCount: 0 },
    }),
  ],
  runs: { "colours.ansi": { args: ["--motd"] } },
};
