import type { Config } from "../config/config.ts";
import type { Host } from "../host/host.ts";
import type { Alert } from "../model/finding.ts";
import type { Kind } from "../model/kinds.ts";
import type { Notes } from "./notes.ts";

/** What an explainer is asked about, and may look at. */
export interface Inquiry {
  alert: Alert;
  /** The part of the alert's id after its kind, without a number that only makes the id unique. */
  subject: string;
  host: Host;
  config: Config;
}

/**
 * Gathers the evidence for one alert. It only reads, and only with the caller's rights. It hands each line to
 * `notes` as soon as it has it, since at the host's deadline it gets only a moment more. What it throws is shown
 * after those lines. Explainers run side by side, so none may block.
 */
export type Explainer = (inquiry: Inquiry, notes: Notes) => Promise<void> | void;

/** An explainer's line in its subject's `index.ts`. `shows` is its row in the manual. */
export function explainer(kinds: Kind[], shows: string, load: () => Promise<{ explain: Explainer }>) {
  return { kinds, shows, load };
}
