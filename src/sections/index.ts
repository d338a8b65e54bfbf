import { banner } from "./banner/index.ts";
import { command } from "./command/index.ts";
import { generalInfo } from "./general_info/index.ts";
import { lastLogin } from "./last_login/index.ts";
import { line } from "./line/index.ts";
import type { Section } from "./section.ts";
import { services } from "./services/index.ts";
import { storage } from "./storage/index.ts";
import { temperature } from "./temperature/index.ts";

/** Every section, in the order of a banner without a `layout`. */
export const SECTIONS: readonly Section[] = [
  banner,
  generalInfo,
  storage,
  temperature,
  services,
  lastLogin,
  command,
];

export function sectionNamed(name: string): Section {
  const section = [line, ...SECTIONS].find((candidate) => candidate.name === name);
  if (!section) throw new Error(`there is no section "${name}"`);
  return section;
}
