import { testServerLife } from "./server-life.ts";

testServerLife("apache", {
  requests: `curl -fsS -o /dev/null http://127.0.0.1/
    curl -fsS -o /dev/null --proxy 127.0.0.1:3128 http://127.0.0.1/
    mariadb -e 'create database if not exists shop'
    rndc status
    smbcontrol smbd ping
    curl -sS -o /dev/null http://127.0.0.1:631/`,
  trueAlerts: {
    "unit:proc-fs-nfsd.mount": "A container may not run the NFS server of the kernel.",
  },
  trueAfterAnUpgrade: {
    "unit:nfs-server.service": "It needs that mount, and may be named by itself while it is tried again.",
  },
});
