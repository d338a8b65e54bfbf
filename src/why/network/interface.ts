import type { SystemFiles } from "../../host/files.ts";
import { interfaceCounters } from "../../probes/network/counters.ts";
import { downCause, isRealInterface, linkState } from "../../probes/network/interfaces.ts";
import { counted } from "../../render/units.ts";
import type { Explainer } from "../explainer.ts";
import { mentions, noteJournal, noteKernelLog } from "../steps.ts";

const MANAGERS = ["systemd-networkd", "NetworkManager", "networking", "dhcpcd"];

/** Ends a sentence that opens with the link's name. */
export function linkCondition(files: SystemFiles, name: string): string {
  const cause = downCause(files, name);
  if (cause === "off") return "has been switched off";
  if (cause === "no carrier") return "is switched on, but has no signal from the other end";
  return linkState(files, name) === "up" ? "has a link" : "does not exist";
}

export const explain: Explainer = async (inquiry, notes) => {
  const { host, subject } = inquiry;
  const { files } = host;
  notes.say(`${subject} ${linkCondition(files, subject)}.`);
  const losses = files.readNumber(`/sys/class/net/${subject}/carrier_down_count`);
  // Most drivers count one as they start.
  if (losses && losses > 1) notes.say(`Its link has gone down ${counted(losses, "time")}.`);
  if (linkState(files, subject) === null) {
    const others = [...interfaceCounters(files).keys()].filter((name) => isRealInterface(files, name));
    if (others.length > 0) notes.say(`This host has ${others.join(", ")}.`);
  }
  const isAboutIt = mentions([subject]);
  await noteKernelLog(inquiry, notes, isAboutIt, "info");
  await noteJournal(inquiry, notes, "the network manager's log", {
    matches: [...MANAGERS, `ifup@${subject}`].map((name) => `_SYSTEMD_UNIT=${name}.service`),
    options: ["--boot"],
    accepts: ({ message }) => isAboutIt(message),
  });
};
