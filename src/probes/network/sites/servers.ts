import type { SystemFiles } from "../../../host/files.ts";
import { readProcess } from "../../../host/process-table.ts";
import type { ConfigFiles, Site } from "./config-files.ts";

export interface Server {
  name: string;
  /** Its systemd service, without the suffix. */
  unit: string;
  config: string;
  pidFile: string;
  /** The children that a reload replaces, and that otherwise stay. */
  reloadedChild?: string;
  /** Postfix logs a caller who hangs up in words that fail2ban's stricter modes count. */
  farewell?: string;
  sites(files: ConfigFiles, main: string): Promise<Site[]>;
}

const apacheSites: Server["sites"] = async (...args) => (await import("./apache.ts")).apacheSites(...args);

export const SERVERS: Server[] = [
  {
    name: "nginx",
    unit: "nginx",
    config: "/etc/nginx/nginx.conf",
    pidFile: "/run/nginx.pid",
    reloadedChild: "nginx",
    sites: async (...args) => (await import("./nginx.ts")).nginxSites(...args),
  },
  {
    name: "Apache",
    unit: "apache2",
    config: "/etc/apache2/apache2.conf",
    pidFile: "/run/apache2/apache2.pid",
    sites: apacheSites,
  },
  {
    name: "Apache",
    unit: "httpd",
    config: "/etc/httpd/conf/httpd.conf",
    pidFile: "/run/httpd/httpd.pid",
    sites: apacheSites,
  },
  {
    name: "HAProxy",
    unit: "haproxy",
    config: "/etc/haproxy/haproxy.cfg",
    pidFile: "/run/haproxy.pid",
    reloadedChild: "haproxy",
    sites: async (...args) => (await import("./haproxy.ts")).haproxySites(...args),
  },
  {
    name: "Postfix",
    unit: "postfix",
    config: "/etc/postfix/main.cf",
    pidFile: "/var/spool/postfix/pid/master.pid",
    reloadedChild: "qmgr",
    farewell: "QUIT\r\n",
    sites: async (...args) => (await import("./postfix.ts")).postfixSites(...args),
  },
  {
    name: "Dovecot",
    unit: "dovecot",
    config: "/etc/dovecot/dovecot.conf",
    pidFile: "/run/dovecot/master.pid",
    reloadedChild: "log",
    sites: async (...args) => (await import("./dovecot.ts")).dovecotSites(...args),
  },
];

function mainProcess(files: SystemFiles, { pidFile }: Server) {
  const pid = files.readNumber(pidFile);
  return pid === null ? null : readProcess(files, pid);
}

export function isRunning(files: SystemFiles, server: Server): boolean {
  if (!files.exists(server.config)) return false;
  return (
    files.hasEntry(`/run/systemd/units/invocation:${server.unit}.service`) ||
    mainProcess(files, server) !== null
  );
}

/**
 * Two figures, of which one grows when a server loads its config, whoever told it to. Apache writes its PID file
 * again, and the others start new children.
 */
export function loadMarks(files: SystemFiles, server: Server): number[] {
  const { pid, startTicks = 0 } = mainProcess(files, server) ?? {};
  const children = server.reloadedChild ? files.read(`/proc/${pid}/task/${pid}/children`, 16 * 1024) : null;
  const starts = (children?.match(/\d+/g) ?? []).flatMap((child) => {
    const status = readProcess(files, Number(child));
    return status && status.name === server.reloadedChild ? status.startTicks : [];
  });
  const written = files.stat(server.pidFile);
  return [written?.mtimeMs ?? 0, Math.max(startTicks, ...starts)];
}
