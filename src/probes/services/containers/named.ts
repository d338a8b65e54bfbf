// What `names` and `projects` say of single containers and Compose projects.

import { entriesIn, type Named, tableOf } from "../../../config/named-option.ts";
import type { Nameable } from "../../../model/display-name.ts";
import type { Levels } from "../../../render/levels.ts";
import type { Container, Containers } from "./container.ts";

interface Settings extends Partial<Levels> {
  display_name: string | null;
  optional: boolean;
  required: boolean;
}

/** The options of the containers section that choose, name and judge. */
export interface Choices extends Levels {
  names: Named<Settings>;
  projects: Named<Settings & { style: "full" | "count" | null }>;
  show_others: boolean;
  exclude: string[];
}

export interface ShownContainer extends Container, Nameable {
  /** The key in `projects` that it falls under. */
  project_listed_as?: string;
  project_display_name?: string;
}

/** Something that the config names, and that no engine has. */
export interface Missing extends Nameable {
  kind: "container" | "project";
  name: string;
  /** Why no engine answers, if none does. */
  reason: string | null;
}

export interface ContainersData extends Containers {
  containers: ShownContainer[];
  missing?: Missing[];
}

/** Docker's own interface puts a slash before each name. */
export function namedContainers({ names }: Choices) {
  return entriesIn(names).map(([name, own]) => [name.replace(/^\//, ""), own] as const);
}

export function containerSettings(name: string, options: Choices) {
  return namedContainers(options).find(([known]) => known === name)?.[1];
}

export function projectSettings(key: string | undefined, { projects }: Choices) {
  return entriesIn(projects).find(([known]) => known === key)?.[1];
}

export function levelsOf(container: ShownContainer, options: Choices): Levels {
  const ofProject = tableOf<Levels>(projectSettings(container.project_listed_as, options), options);
  return tableOf<Levels>(containerSettings(container.name, options), ofProject);
}

export function isRequired({ kind, name }: Pick<Missing, "kind" | "name">, options: Choices): boolean {
  return (kind === "container" ? containerSettings : projectSettings)(name, options)?.required === true;
}
