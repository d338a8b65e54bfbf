import { readKernelFaults } from "../../probes/machine/kernel-faults.ts";
import { readKernelLog } from "../../probes/machine/kernel-log.ts";
import { bootTime } from "../../probes/machine/system.ts";
import { DAY_MS } from "../../render/time.ts";
import type { Explainer } from "../explainer.ts";
import { LOG_LINES, look } from "../steps.ts";
import { noteDevice } from "../storage/disks.ts";

/** The setting behind each table that can overflow. */
const LIMITS: Record<string, string> = {
  conntrack: "net.netfilter.nf_conntrack_max",
  files: "fs.file-max",
  neighbours: "net.ipv4.neigh.default.gc_thresh3 net.ipv6.neigh.default.gc_thresh3",
  "tcp-memory": "net.ipv4.tcp_mem",
  orphans: "net.ipv4.tcp_max_orphans",
};

const REPORT_MS = 2000;
const REPORT_LINES = 12;
/** Registers, raw code and the frames that the kernel itself doubts. */
const NOISE =
  /^\s*(?:\? |<\/?\w+>|Code: |(?:R[A-Z\d]{2}|[CD]R\d|[CF]S|x\d+ ?): +(?:0018:)?[\da-f]{4,}\b(?!:))/;
const FIREWALL = /\bIN=\S* OUT=/;

export const explain: Explainer = async (inquiry, notes) => {
  const { host, subject } = inquiry;
  const faults = await look(notes, "the kernel's log", () =>
    host.once(readKernelFaults, () => readKernelFaults(host, host.now() - DAY_MS)),
  );
  const fault = faults?.find((each) => each.subject === subject);
  if (!fault) return;
  const { kind, device, lines } = fault;
  const [last] = lines;
  notes.say("From the kernel's log:");
  for (const { time, message } of lines.slice(0, LOG_LINES).toReversed()) notes.log(time, message);
  if (kind === "overflow") {
    notes.next = `sysctl ${LIMITS[device ?? ""]}`;
    return;
  }
  if (device && kind !== "network") {
    if (last.time >= (bootTime(host) ?? 0)) return noteDevice(host, notes, "", device);
    return notes.say(`That was before this boot, so ${device} may be another disk now.`);
  }

  const until = `--until=@${Math.ceil((last.time + REPORT_MS) / 1000)}`;
  const around =
    (await look(notes, "the kernel's report", () => readKernelLog(host, last.time, [until]))) ?? [];
  const after = around.slice(
    0,
    Math.max(
      0,
      around.findIndex(({ message }) => message === last.message),
    ),
  );
  const report = after.filter(({ message }) => !NOISE.test(message) && !FIREWALL.test(message)).toReversed();
  for (const { time, message } of report.slice(0, REPORT_LINES)) notes.log(time, message);
};
