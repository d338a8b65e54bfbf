import type { Figure } from "../../model/figure.ts";
import type { Outcome } from "../report.ts";

/** What a login needs of one sampled check. The outcome has its data only if that raises an alert. */
export interface StoredResult {
  section: string;
  outcome: Outcome;
  unknowns?: string[];
  figures?: Figure[];
}
