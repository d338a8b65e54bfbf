import { readBondHistory } from "../../probes/network/bonds.ts";
import { counted } from "../../render/units.ts";
import type { Explainer } from "../explainer.ts";
import { mentions, noteKernelLog } from "../steps.ts";
import { linkCondition } from "./interface.ts";

export const explain: Explainer = async (inquiry, notes) => {
  const { host, subject } = inquiry;
  const { mode, active, links } = readBondHistory(host.files, subject);
  if (mode)
    notes.say(
      `Its mode is ${mode}${active && active !== "None" ? `, and ${active} carries the traffic` : ""}.`,
    );
  for (const { name, address, failures } of links) {
    const history = failures ? `; it has failed ${counted(failures, "time")}` : "";
    const text = `${name}${address ? ` (${address})` : ""} ${linkCondition(host.files, name)}${history}`;
    notes.row("", text, { name, address, failures });
  }
  await noteKernelLog(inquiry, notes, mentions([subject, ...links.map(({ name }) => name)]), "info");
};
