import { faultIn, readKernelLog } from "../../probes/machine/kernel-log.ts";
import { bootTime } from "../../probes/machine/system.ts";
import { DAY_MS } from "../../render/time.ts";
import type { Explainer } from "../explainer.ts";
import { look, noteJournal } from "../steps.ts";
import { noteDevice } from "../storage/disks.ts";

const REPORT_MS = 2000;
const REPORT_LINES = 12;
/** Registers, raw code and the frames that the kernel itself doubts. */
const NOISE =
  /^\s*(?:\? |<\/?\w+>|Code: |(?:R[A-Z\d]{2}|[CD]R\d|[CF]S|x\d+ ?): +(?:0018:)?[\da-f]{4,}\b(?!:))/;

export const explain: Explainer = async (inquiry, notes) => {
  const { host, subject } = inquiry;
  const [kind, device = null] = subject.split(":");
  const [last] = await noteJournal(inquiry, notes, "the kernel's log", {
    matches: ["_TRANSPORT=kernel"],
    options: ["--priority=err"],
    since: host.now() - DAY_MS,
    accepts({ message }) {
      const fault = faultIn(message);
      return fault !== null && fault.kind === kind && fault.device === device;
    },
  });
  if (!last) return;
  const isThisBoot = last.time >= (bootTime(host) ?? 0);
  if (device && isThisBoot) return noteDevice(host, notes, "", device);
  if (device) return notes.say(`That was before this boot, so ${device} may be another disk now.`);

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
  const report = after.filter(({ message }) => !NOISE.test(message)).toReversed();
  for (const { time, message } of report.slice(0, REPORT_LINES)) notes.log(time, message);
};
