import path from "node:path";
import { serviceStarts } from "../../probes/services/service-starts.ts";
import { oldCodeByService } from "../../probes/upkeep/old-libraries.ts";
import type { Explainer } from "../explainer.ts";
import { when } from "../steps.ts";

const MOST_FILES = 4;

export const explain: Explainer = async (inquiry, notes) => {
  const { host } = inquiry;
  if (host.uid !== 0) notes.needsRoot("the services of other users");
  for await (const [unit, files] of oldCodeByService(host)) {
    const start = serviceStarts(host).get(unit);
    const named = files.slice(0, MOST_FILES).map((file) => path.basename(file));
    const more = files.length > MOST_FILES ? ` and ${files.length - MOST_FILES} more` : "";
    const text = `${unit}${start ? `, started on ${when(inquiry, start)},` : ""} runs the old ${named.join(", ")}${more}`;
    notes.row("", text, { unit, files: files.join(" ") });
  }
};
