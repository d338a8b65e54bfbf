import { foldName } from "../config/spelling.ts";
import { alerts } from "./alerts/index.ts";
import { banner } from "./banner/index.ts";
import { certificates } from "./certificates/index.ts";
import { command } from "./command/index.ts";
import { containers } from "./containers/index.ts";
import { fail2ban } from "./fail2ban/index.ts";
import { generalInfo } from "./general_info/index.ts";
import { lastLogin } from "./last_login/index.ts";
import { line } from "./line/index.ts";
import { network } from "./network/index.ts";
import { pluginSection } from "./plugin/index.ts";
import { processes } from "./processes/index.ts";
import { raid } from "./raid/index.ts";
import type { Section } from "./section.ts";
import { services } from "./services/index.ts";
import { sessions } from "./sessions/index.ts";
import { storage } from "./storage/index.ts";
import { temperature } from "./temperature/index.ts";
import { updates } from "./updates/index.ts";

/** Every section, in the order of a banner without a `layout`. */
export const SECTIONS: readonly Section[] = [
  banner,
  alerts,
  generalInfo,
  network,
  storage,
  raid,
  temperature,
  services,
  containers,
  processes,
  updates,
  certificates,
  fail2ban,
  sessions,
  lastLogin,
  command,
];

/** Any other name is a plugin's, since the config lets no unknown one through. */
export function sectionNamed(name: string): Section {
  return (
    [...SECTIONS, line].find((section) => section.name === name) ??
    pluginSection({ name, path: "", isEnabled: true })
  );
}

export function isReservedName(name: string): boolean {
  return [...SECTIONS, line].some((section) => foldName(section.name) === foldName(name));
}
