import { type Alert, alertsJson, type Verdict } from "../../model/finding.ts";
import type { SectionContext } from "../../model/source.ts";
import { type Block, moreNote } from "../../render/blocks.ts";
import { DIM, RED, YELLOW } from "../../render/style.ts";
import { type Span, styled } from "../../render/text.ts";
import type { AlertsOptions } from "./options.ts";

export function markOf({ severity }: Alert): Span {
  return severity === "critical" ? { text: "✖", style: RED } : { text: "!", style: YELLOW };
}

export function view({ alerts, gaps }: Verdict, { options }: SectionContext<AlertsOptions>): Block[] {
  const { max_rows } = options;
  const lines = [
    ...alerts.map((alert) => styled([markOf(alert), " ", alert.message], markOf(alert).style)),
    // A section that is shown says so itself.
    ...gaps
      .filter(({ isShown }) => !isShown)
      .map(({ section, reason }) => styled(`? ${section} could not be checked: ${reason}`, DIM)),
  ];
  return [
    { kind: "lines", lines: lines.slice(0, max_rows), hangingIndent: 2 },
    ...moreNote(lines.length - max_rows),
  ];
}

export const toJson = alertsJson;
