import type { Finding } from "../../model/finding.ts";
import type { PluginData } from "./collect.ts";

export function alerts({ alerts }: PluginData): Finding[] {
  return alerts;
}

export function unknowns({ sections, unchecked }: PluginData): string[] {
  return [...sections.flatMap(({ reason }) => reason ?? []), ...unchecked];
}
