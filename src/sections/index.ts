import { ALERTS } from "../config/layout.ts";
import { foldName } from "../config/spelling.ts";
import type { Verdict } from "../model/finding.ts";
import { ALERTS_TITLE, type AlertsOptions, alertsOptions } from "./alerts/options.ts";
import { bannerOptions } from "./banner/options.ts";
import { certificatesOptions } from "./certificates/options.ts";
import { CHANGES, changesOptions } from "./changes/options.ts";
import { commandOptions, validate } from "./command/options.ts";
import { containersOptions } from "./containers/options.ts";
import { fail2banOptions } from "./fail2ban/options.ts";
import { generalInfoOptions } from "./general_info/options.ts";
import { lastLoginOptions } from "./last_login/options.ts";
import { line } from "./line/index.ts";
import { networkOptions } from "./network/options.ts";
import { pluginSection } from "./plugin/index.ts";
import { isPluginOptions } from "./plugin/options.ts";
import { processesOptions } from "./processes/options.ts";
import { raidOptions } from "./raid/options.ts";
import { defineSection, type Section } from "./section.ts";
import { servicesOptions } from "./services/options.ts";
import { sessionsOptions } from "./sessions/options.ts";
import { storageOptions } from "./storage/options.ts";
import { temperatureOptions } from "./temperature/options.ts";
import { updatesOptions } from "./updates/options.ts";

// Fields name these sections themselves.
export const banner = defineSection({
  name: "banner",
  title: null,
  options: bannerOptions,
  loadCollect: () => import("./banner/collect.ts"),
  loadView: () => import("./banner/view.ts"),
  loadFields: () => import("./banner/fields.ts"),
});

export const generalInfo = defineSection({
  name: "general_info",
  title: "General",
  byDefault: {},
  options: generalInfoOptions,
  loadCollect: () => import("./general_info/collect.ts"),
  loadView: () => import("./general_info/view.ts"),
  loadAlerts: () => import("./general_info/alerts.ts"),
  loadFields: () => import("./general_info/fields.ts"),
});

export const storage = defineSection({
  name: "storage",
  title: "Storage",
  byDefault: {},
  options: storageOptions,
  loadCollect: () => import("./storage/collect.ts"),
  loadView: () => import("./storage/view.ts"),
  loadAlerts: () => import("./storage/alerts.ts"),
  loadFields: () => import("./storage/fields.ts"),
});

export const temperature = defineSection({
  name: "temperature",
  title: "Temperatures",
  byDefault: {},
  options: temperatureOptions,
  loadCollect: () => import("./temperature/collect.ts"),
  loadView: () => import("./temperature/view.ts"),
  loadAlerts: () => import("./temperature/alerts.ts"),
  loadFields: () => import("./temperature/fields.ts"),
});

/** Every section, in the order of a config without a `layout`. Its text alone differs, by `inTextOrder`. */
export const SECTIONS: readonly Section[] = [
  banner,
  defineSection<AlertsOptions, Verdict>({
    name: ALERTS,
    title: ALERTS_TITLE,
    byDefault: {},
    options: alertsOptions,
    loadCollect: null,
    loadView: () => import("./alerts/view.ts"),
    loadFields: () => import("./alerts/fields.ts"),
  }),
  defineSection({
    name: CHANGES,
    title: "Changes",
    byDefault: {},
    startsFirst: true,
    isExemptFromMaxLines: true,
    options: changesOptions,
    loadCollect: () => import("./changes/collect.ts"),
    loadView: () => import("./changes/view.ts"),
    loadFields: () => import("./changes/fields.ts"),
  }),
  generalInfo,
  defineSection({
    name: "network",
    title: "Network",
    byDefault: { optional: true },
    options: networkOptions,
    loadCollect: () => import("./network/collect.ts"),
    loadView: () => import("./network/view.ts"),
    loadAlerts: () => import("./network/alerts.ts"),
    loadFields: () => import("./network/fields.ts"),
  }),
  storage,
  defineSection({
    name: "raid",
    title: "RAID",
    byDefault: { optional: true },
    options: raidOptions,
    loadCollect: () => import("./raid/collect.ts"),
    loadView: () => import("./raid/view.ts"),
    loadAlerts: () => import("./raid/alerts.ts"),
    loadFields: () => import("./raid/fields.ts"),
  }),
  temperature,
  defineSection({
    name: "services",
    title: "System services",
    byDefault: {},
    startsFirst: true,
    options: servicesOptions,
    loadCollect: () => import("./services/collect.ts"),
    loadView: () => import("./services/view.ts"),
    loadAlerts: () => import("./services/alerts.ts"),
    loadFields: () => import("./services/fields.ts"),
  }),
  defineSection({
    name: "containers",
    title: "Containers",
    byDefault: { optional: true },
    options: containersOptions,
    loadCollect: () => import("./containers/collect.ts"),
    loadView: () => import("./containers/view.ts"),
    loadAlerts: () => import("./containers/alerts.ts"),
    loadFields: () => import("./containers/fields.ts"),
  }),
  defineSection({
    name: "processes",
    title: "Processes",
    options: processesOptions,
    loadCollect: () => import("./processes/collect.ts"),
    loadView: () => import("./processes/view.ts"),
    loadAlerts: () => import("./processes/alerts.ts"),
    loadFields: () => import("./processes/fields.ts"),
  }),
  defineSection({
    name: "updates",
    title: "Updates",
    byDefault: { optional: true },
    options: updatesOptions,
    loadCollect: () => import("./updates/collect.ts"),
    loadView: () => import("./updates/view.ts"),
    loadAlerts: () => import("./updates/alerts.ts"),
    loadFields: () => import("./updates/fields.ts"),
  }),
  defineSection({
    name: "certificates",
    title: "Certificates",
    byDefault: { optional: true },
    options: certificatesOptions,
    loadCollect: () => import("./certificates/collect.ts"),
    loadView: () => import("./certificates/view.ts"),
    loadAlerts: () => import("./certificates/alerts.ts"),
    loadFields: () => import("./certificates/fields.ts"),
  }),
  defineSection({
    name: "fail2ban",
    title: "Fail2ban",
    byDefault: { optional: true },
    options: fail2banOptions,
    loadCollect: () => import("./fail2ban/collect.ts"),
    loadView: () => import("./fail2ban/view.ts"),
    loadAlerts: () => import("./fail2ban/alerts.ts"),
    loadFields: () => import("./fail2ban/fields.ts"),
  }),
  defineSection({
    name: "sessions",
    title: "Sessions",
    options: sessionsOptions,
    loadCollect: () => import("./sessions/collect.ts"),
    loadView: () => import("./sessions/view.ts"),
    loadAlerts: () => import("./sessions/alerts.ts"),
    loadFields: () => import("./sessions/fields.ts"),
  }),
  defineSection({
    name: "last_login",
    title: "Logins",
    byDefault: {},
    startsFirst: true,
    options: lastLoginOptions,
    loadCollect: () => import("./last_login/collect.ts"),
    loadView: () => import("./last_login/view.ts"),
    loadFields: () => import("./last_login/fields.ts"),
  }),
  defineSection({
    name: "command",
    title: null,
    options: { ...commandOptions, validate },
    loadCollect: () => import("./command/collect.ts"),
    loadView: () => import("./command/view.ts"),
    loadAlerts: () => import("./command/alerts.ts"),
    loadFields: () => import("./command/fields.ts"),
  }),
];

/** Any other name is a plugin's, since the config lets no unknown one through. `options` tell a plugin from a section of the same name. */
export function sectionNamed(name: string, options?: object): Section {
  return (
    [...SECTIONS, line].find((section) => section.name === name && !isPluginOptions(options)) ??
    pluginSection({ name, path: "", isEnabled: true })
  );
}

/** Plugins could be named "changes" before there was such a section, and they keep the name. */
export function isReservedName(name: string): boolean {
  return name !== CHANGES && [...SECTIONS, line].some((section) => foldName(section.name) === foldName(name));
}
