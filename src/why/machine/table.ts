import { readKernelTables } from "../../probes/machine/kernel-tables.ts";
import { tallyConnections, tallyProcesses } from "../../probes/machine/table-users.ts";
import type { Explainer } from "../explainer.ts";
import { look, noteKernelLog, noteLargest } from "../steps.ts";

const REFUSALS = /nf_conntrack: .*table full|file-max limit|fork rejected/;

export const explain: Explainer = async (inquiry, notes) => {
  const { host, subject } = inquiry;
  const table = readKernelTables(host).find(({ name }) => name === subject);
  if (table) notes.say(`The limit of ${table.limit} is set by ${table.setting ?? "this container's host"}.`);
  if (subject === "conntrack") {
    const connections = await look(notes, "the tracked connections", () => tallyConnections(host));
    if (connections) noteLargest(notes, "Connections by source:", connections.sources);
    if (connections) noteLargest(notes, "Connections by destination:", connections.services);
  } else if (subject === "files") {
    noteLargest(notes, "Open files by program:", await tallyProcesses(host, "fd"));
    if (host.uid !== 0) notes.needsRoot("the open files of other users");
  } else {
    noteLargest(notes, "Processes and threads by program:", await tallyProcesses(host, "task"));
  }
  await noteKernelLog(inquiry, notes, (line) => REFUSALS.test(line), "info");
};
