import type { Finding } from "../../model/finding.ts";
import type { PluginData } from "./collect.ts";
import type { PluginOptions } from "./options.ts";

export function alerts({ alerts }: PluginData, { name }: PluginOptions): Finding[] {
  const withoutFigures = (message: string) => message.replace(/\d[\d.,]*/g, "N");
  return alerts.map((alert) => ({
    ...alert,
    id: `plugin:${name}/${alert.id ?? withoutFigures(alert.message)}`,
  }));
}

export function unknowns({ sections, unchecked }: PluginData): string[] {
  return [...sections.flatMap(({ reason }) => reason ?? []), ...unchecked];
}
