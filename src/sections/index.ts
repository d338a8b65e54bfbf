import { generalInfo } from "./general_info/index.ts";
import { lastLogin } from "./last_login/index.ts";
import type { Section } from "./section.ts";
import { services } from "./services/index.ts";
import { storage } from "./storage/index.ts";
import { temperature } from "./temperature/index.ts";

/** Every section, in the order of a banner without a `layout`. */
export const SECTIONS: readonly Section[] = [generalInfo, storage, temperature, services, lastLogin];

export function sectionNamed(name: string): Section {
  const section = SECTIONS.find((candidate) => candidate.name === name);
  if (!section) throw new Error(`there is no section "${name}"`);
  return section;
}
