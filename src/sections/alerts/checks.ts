import { object } from "../../config/object-option.ts";
import type { Section } from "../section.ts";

type Code = Awaited<ReturnType<Section["loadCollect"]>> &
  Awaited<ReturnType<Required<Section>["loadAlerts"]>>;

function check(name: string, reportsAs: string, load: () => Promise<Code>): Section {
  const options = object("", {});
  const loadView = async () => ({});
  const basics = { name, reportsAs, title: null, isDefault: false, options, mayBeAbsent: () => true };
  return { ...basics, loadCollect: load, loadAlerts: load, loadView };
}

/** What the alerts look into themselves. They are sections that show nothing, so each can fail alone. */
export const CHECKS = {
  failed_units: check("check:failed_units", "services", () => import("./failed-units.ts")),
  reboot: check("check:reboot", "reboot", () => import("./reboot.ts")),
  forecast: check("check:forecast", "storage", () => import("./forecast.ts")),
};
