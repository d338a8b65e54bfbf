import path from "node:path";
import { serviceStarts } from "../../probes/services/service-starts.ts";
import { oldCodeByService } from "../../probes/upkeep/old-libraries.ts";
import { someOf } from "../../render/prose.ts";
import type { Explainer } from "../explainer.ts";
import { when } from "../steps.ts";

const MOST_FILES = 4;

export const explain: Explainer = async (inquiry, notes) => {
  const { host } = inquiry;
  if (host.uid !== 0) notes.needsRoot("the services of other users");
  for await (const [unit, files] of oldCodeByService(host)) {
    const start = serviceStarts(host).get(unit);
    const names = files.map((file) => path.basename(file));
    const text = `${unit}${start ? `, started on ${when(inquiry, start)},` : ""} runs the old ${someOf(names, MOST_FILES)}`;
    notes.row("", text, { unit, files: files.join(" ") });
  }
};
