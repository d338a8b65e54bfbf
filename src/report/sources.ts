import { CHECKS } from "../checks/index.ts";
import { OWN_CHECKS } from "../checks/services/own/index.ts";
import type { Source } from "../model/source.ts";
import { sectionNamed } from "../sections/index.ts";
import { pluginQuery } from "../sections/plugin/index.ts";
import { entryOf } from "../util/lists.ts";
import { sampledChecks } from "./sampled/source.ts";

/** A background worker is told only the name of what it is to collect. */
export function sourceNamed(name: string, options?: object): Source {
  const ofChecks = Object.entries(CHECKS).flatMap(([key, check]): Source[] =>
    check.isSampled ? [] : [{ name: `check:${key}`, loadCollect: check.load }, ...(check.sources ?? [])],
  );
  const found = [pluginQuery, sampledChecks, ...ofChecks].find((source) => source.name === name);
  if (found) return found;
  const loadCollect = entryOf<Source["loadCollect"]>(OWN_CHECKS, name);
  return loadCollect ? { name, loadCollect } : sectionNamed(name, options);
}
