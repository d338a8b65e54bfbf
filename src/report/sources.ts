import { CHECKS } from "../checks/index.ts";
import { OWN_CHECKS } from "../checks/services/own/index.ts";
import type { Source } from "../model/source.ts";
import { sectionNamed } from "../sections/index.ts";
import { pluginQuery } from "../sections/plugin/index.ts";
import { entryOf } from "../util/lists.ts";

/** A background worker is told only the name of what it is to collect. */
export function sourceNamed(name: string, options?: object): Source {
  const further = [pluginQuery, ...Object.values(CHECKS).flatMap(({ sources = [] }) => sources)];
  const found = further.find((source) => source.name === name);
  if (found) return found;
  const loadCollect = name.startsWith("check:")
    ? CHECKS[name.slice("check:".length)]?.load
    : entryOf<Source["loadCollect"]>(OWN_CHECKS, name);
  return loadCollect ? { name, loadCollect } : sectionNamed(name, options);
}
