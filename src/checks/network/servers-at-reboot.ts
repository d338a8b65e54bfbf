// Programs that listen on a port, and that no unit would start again.

import type { Host } from "../../host/host.ts";
import type { Finding } from "../../model/finding.ts";
import { listPorts } from "../../probes/network/inventory.ts";
import { socketOwners } from "../../probes/network/listeners.ts";
import { originOf, type ProcessOrigin } from "../../probes/services/process-origin.ts";
import { isSession, transientUnitKind } from "../../probes/services/transient-units.ts";
import { requireSystemd } from "../../probes/services/unit-relations.ts";
import { counted } from "../../render/units.ts";
import { groupBy } from "../../util/lists.ts";
import { shellOperands } from "../../util/shell.ts";
import { atReboot } from "../at-reboot.ts";
import type { Outlook } from "../reboot-part.ts";

const MOST_OF_A_USER = 5;
/** sshd's ports in a session are forwardings, which are meant to end with it. conmon's are a container's. */
const FORWARDERS = /^(?:sshd|sshd-session|conmon)$/;

type Start = "by hand" | "at login" | "by a user's unit" | "by the system";

function startOf({ files }: Host, { user, units: [outer, inner] }: ProcessOrigin): Start {
  if (outer === undefined || transientUnitKind(outer) === "systemd-run") return "by hand";
  if (isSession(outer)) {
    // Some distributions give a session to cron's jobs, such as those of @reboot.
    const record = files.read(`/run/systemd/sessions/${outer.slice("session-".length, -".scope".length)}`);
    return /^SERVICE=crond?$/m.test(record ?? "") ? "by the system" : "by hand";
  }
  const uid = /^user@(\d+)\.service$/.exec(outer)?.[1];
  if (uid === undefined || inner === "init.scope") return "by the system";
  const isRootless = /^(?:libpod|podman|docker|rootless)-/.test(inner ?? "");
  const isPassing =
    !inner?.endsWith(".service") || files.hasEntry(`/run/user/${uid}/systemd/transient/${inner}`);
  if (isPassing && !isRootless) return "by hand";
  return files.exists(`/var/lib/systemd/linger/${user}`) ? "by a user's unit" : "at login";
}

function bounded(user: string, findings: Finding[]): Finding[] {
  if (findings.length <= MOST_OF_A_USER) return findings;
  const message = `${counted(findings.length, "port")} of ${user} would stay closed`;
  return [atReboot(`ports:${user}`, message, "No unit starts their programs at boot.", "ss -lntup")];
}

export function serversAtReboot(host: Host): Outlook {
  requireSystemd(host);
  const { items, incomplete } = listPorts(host);
  const owners = host.once(socketOwners, () => socketOwners(host));
  if (host.deadline.remainingMs() === 0) throw new Error("no answer in time");
  const servers = items.flatMap(({ port, protocol, inode }) => {
    const owner = owners.get(inode);
    if (!owner || FORWARDERS.test(owner.name)) return [];
    const origin = originOf(host, owner.pid);
    return { port, protocol, ...owner, user: origin.user, start: startOf(host, origin) };
  });
  const lost = servers.filter(({ start }) => start === "by hand" || start === "at login");
  const findings = [...groupBy(lost, ({ user }) => user)].flatMap(([user, own]) =>
    bounded(
      user,
      own.map(({ port, protocol, name, pid, start }) =>
        atReboot(
          `port:${port}/${protocol}`,
          `${name} on ${protocol === "udp" ? "UDP " : ""}port ${port} would stay down`,
          start === "by hand"
            ? `It runs as ${user}, and was started by hand.`
            : `It runs only while ${user} is logged in.`,
          start === "by hand" ? `ps -f -p ${pid}` : `loginctl enable-linger ${shellOperands(user)}`,
        ),
      ),
    ),
  );
  return {
    findings,
    unchecked: incomplete ? [`some servers (${incomplete})`] : [],
    needsRoot: host.uid === 0 ? [] : ["other users' servers"],
    unknowable: servers.some(({ start }) => start === "by a user's unit") ? ["users' own services"] : [],
  };
}
