// Bundled apart, since the main bundle runs as a vm.Script, which cannot import().
import { pathToFileURL } from "node:url";

export function importModule(path: string): Promise<{ default?: unknown }> {
  return import(pathToFileURL(path).href);
}
