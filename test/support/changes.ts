import { recordChanges } from "../../src/probes/changes/sample.ts";
import { storedChanges } from "../../src/probes/changes/store.ts";
import { HEALTHY, Machine, NOW } from "./machine.ts";

export const DAY = 1440;
export const RECORD = "/var/lib/sysstatus/change-record.json";
export const PUBLIC = "/var/lib/sysstatus-public/changes.json";
export const PASSWD = "root:x:0:0::/root:/bin/sh\nana:x:1000:1000::/home/ana:/bin/sh\n";
export const CARLA = { "/etc/passwd": `${PASSWD}carla:x:1001:1001::/home/carla:/bin/sh\n` };
export const group = (members) => ({
  "/etc/group": `root:x:0:\nsudo:x:27:${members}\naudio:x:29:${members}\n`,
});
export const at = (minutes) => NOW + minutes * 60_000;

/** An invented socket table. Each socket is [port, address, state, uid]. */
export function table(...sockets) {
  const row = ([port, address = "00000000", state = "0A", uid = 0]) =>
    `   0: ${address}:${port.toString(16)} 00000000:0000 ${state} 00000000:00000000 00:00000000 00000000 ${uid} 0 ${port} 1\n`;
  return `  sl  local_address\n${sockets.map(row).join("")}`;
}
export const tcp = (...sockets) => ({ "/proc/net/tcp": table([22], ...sockets) });

/** A machine that has had its first sample. Times are minutes after that. */
export async function sampled(files = {}, disks = []) {
  const base = {
    "/etc/passwd": PASSWD,
    ...group("ana"),
    ...tcp(),
    "/proc/net/udp": table(),
    "/proc/net/route": "Iface\n",
  };
  const machine = new Machine({ ...HEALTHY, ...base, ...files });
  const env = { ...machine.env, XDG_STATE_HOME: machine.path("/var/lib") };
  const hostAt = (minutes) => machine.host({ env, now: () => at(minutes) });
  let last = 0;
  const sample = (minutes, changed = {}, filesystems = []) => {
    last = minutes;
    machine.write(changed);
    return recordChanges(hostAt(minutes), filesystems);
  };
  const read = (since, now = last) => storedChanges(machine.host({ now: () => at(now) }), at(since));
  const told = (since = -1) => read(since).events.map(({ message }) => message);
  /** Each invented entry is [minutes, fields]. The stand-in finds those that have a value that was asked for. */
  const journal = (...entries) => {
    const line = ([minutes, fields]) =>
      `${JSON.stringify({ __REALTIME_TIMESTAMP: `${at(minutes)}000`, ...fields })}\n`;
    machine.write({
      "/var/log/journal/0/system.journal": "-",
      "/log": entries.toReversed().map(line).join(""),
    });
    const script = `for word; do case $word in MESSAGE_ID=*|SYSLOG_*|_TRANSPORT=*)
      awk -v text="\\"\${word#*=}\\"" 'index($0, text)' ${machine.path("/log")};; esac; done`;
    machine.program("journalctl", script);
  };
  journal();
  await sample(0, {}, disks);
  return { machine, hostAt, sample, read, told, journal };
}
