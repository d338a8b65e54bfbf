import { entriesIn, namesIn } from "../../../config/named-option.ts";
import { realFiles } from "../../../host/files.ts";
import type { Host } from "../../../host/host.ts";
import { withDisplayName } from "../../../model/display-name.ts";
import { naturalOrder } from "../../../util/lists.ts";
import { wildcardMatcher } from "../../../util/wildcard.ts";
import type { Container } from "./container.ts";
import {
  type Choices,
  containerSettings,
  type Missing,
  namedContainers,
  projectSettings,
  type ShownContainer,
} from "./named.ts";

function realPath(host: Host, path: string): string {
  return (host.mounts.blockingMountOn(path) ? null : realFiles.resolve(path)) ?? path;
}

/** A project's name has no slash and no leading dot, so a key that has one is its directory. */
function isOfProject(host: Host, { project, directory }: Container, key: string): boolean {
  if (!/^\.|\//.test(key)) return key === project;
  return directory !== undefined && realPath(host, directory) === realPath(host, host.besideConfig(key));
}

function withNames(host: Host, container: Container, options: Choices): ShownContainer {
  const key = namesIn(options.projects).find((each) => isOfProject(host, container, each));
  const projectName = projectSettings(key, options)?.display_name;
  return {
    ...withDisplayName(container, containerSettings(container.name, options)?.display_name),
    ...(key === undefined ? {} : { project_listed_as: key }),
    ...(projectName ? { project_display_name: projectName } : {}),
  };
}

/** The containers to show, by project and name. Without the others they come in the config's order. */
export async function selected(host: Host, all: Container[], options: Choices): Promise<ShownContainer[]> {
  const isExcluded = await wildcardMatcher(options.exclude);
  const [names, projects] = [namedContainers(options).map(([name]) => name), namesIn(options.projects)];
  const isWanted = ({ name, project, project_listed_as }: ShownContainer) => {
    if (names.includes(name)) return true;
    if (isExcluded(name)) return false;
    return (
      project_listed_as !== undefined || (options.show_others && !(project !== null && isExcluded(project)))
    );
  };
  const place = ({ name, project_listed_as: key }: ShownContainer) =>
    key === undefined ? projects.length + names.indexOf(name) : projects.indexOf(key);
  return all
    .map((container) => withNames(host, container, options))
    .filter(isWanted)
    .sort(
      (a, b) =>
        (options.show_others ? 0 : place(a) - place(b)) ||
        naturalOrder(a.project ?? "\uffff", b.project ?? "\uffff") ||
        naturalOrder(a.name, b.name),
    );
}

export function missingFrom(
  host: Host,
  all: Container[],
  options: Choices,
  reason: string | null,
): Missing[] {
  const containers = namedContainers(options).filter(([name]) => !all.some((each) => each.name === name));
  const projects = entriesIn(options.projects).filter(
    ([key]) => !all.some((each) => isOfProject(host, each, key)),
  );
  return [
    ...containers.map(([name, own]) => ({ kind: "container" as const, name, own })),
    ...projects.map(([name, own]) => ({ kind: "project" as const, name, own })),
  ]
    .filter(({ own }) => own.required || !own.optional)
    .map(({ kind, name, own }) => withDisplayName({ kind, name, reason }, own.display_name));
}
