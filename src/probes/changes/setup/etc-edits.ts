import { dirname } from "node:path";
import { Absent, orNull } from "../../../host/errors.ts";
import { withPath } from "../../../host/held-directory.ts";
import type { Host } from "../../../host/host.ts";
import { pathAndParents } from "../../../host/mounts.ts";
import { someOf } from "../../../render/prose.ts";
import { groupBy } from "../../../util/lists.ts";
import { packageWork } from "../../upkeep/packages/written.ts";
import { isOwnUnit, isPassedOver } from "./etc-rules.ts";
import { BY_SIZE_AND_TIME, CLOSED, EtcWalk, filesIn, GENERATED } from "./etc-walk.ts";
import { keyFiles } from "./key-files.ts";
import {
  type Comparison,
  closedDirectoryOf,
  type Difference,
  type Marks,
  UNKNOWN,
  unreadGap,
} from "./marks.ts";

/** More edits than this in one directory are one change. */
const MOST_NAMED = 5;

interface Edit {
  path: string;
  action: "edited" | "added" | "removed";
}

function wasWrittenSince(host: Host, path: string, since: number): boolean {
  return orNull(() => withPath(host, path, ({ stats }) => stats.mtimeMs >= since)) ?? true;
}

function editsIn(host: Host, directory: string, old: Marks, marks: Marks, since: number): Edit[] {
  const [before, now] = [filesIn(old[directory]), filesIn(marks[directory])];
  return [...new Set([...before.keys(), ...now.keys()])].flatMap((name): Edit[] => {
    const path = `${directory}/${name}`;
    const [was, is] = [before, now].map((files) => files.get(name)?.split(" ")[1]);
    if (was === is || (is ?? was) === GENERATED) return [];
    // An earlier release may have watched it, or a share may have been mounted over it.
    if ([...pathAndParents(path)].some(isPassedOver) || host.mounts.isBehindBlockingMount(path)) return [];
    if (!was || !is) return isOwnUnit(path) ? [] : [{ path, action: is ? "added" : "removed" }];
    // chmod alone can change how a file is marked.
    const isMarkedAnew = was.startsWith(BY_SIZE_AND_TIME) !== is.startsWith(BY_SIZE_AND_TIME);
    return isMarkedAnew && !wasWrittenSince(host, path, since) ? [] : [{ path, action: "edited" }];
  });
}

function describe(
  edits: Edit[],
  ofUsers: Map<string, string>,
  closedAbove: (path: string) => string | undefined,
) {
  const placeOf = ({ path }: Edit) => {
    const closed = closedAbove(path);
    return (
      [...pathAndParents(path)].findLast((step) => step === closed || ofUsers.has(step)) ?? dirname(path)
    );
  };
  return [...groupBy(edits, placeOf)].flatMap(([place, all]): Difference[] => {
    const user = ofUsers.get(place);
    if (all.length <= MOST_NAMED && !all.some(({ path }) => closedAbove(path)))
      return all.map(({ path, action }) => ({
        subject: path,
        user,
        action,
        message: `${path} was ${action}`,
      }));
    const [action = "edited", other] = new Set(all.map((edit) => edit.action));
    const files = all.length > 1 ? `${all.length} files in ${place} were` : `a file in ${place} was`;
    const privateDetail = someOf(
      all.map(({ path }) => path),
      MOST_NAMED,
    );
    return [
      {
        subject: place,
        user,
        action: other ? "edited" : action,
        message: `${files} ${other ? "changed" : action}`,
        privateDetail,
      },
    ];
  });
}

export async function compareEtc(host: Host, old: Marks | null, since: number): Promise<Comparison> {
  if (!host.files.exists("/etc")) throw new Absent("there is no /etc");
  const { marks, ofUsers } = new EtcWalk(host, old ?? {});
  const before = old ?? marks;
  const isUnknown = (path: string) => before[path] === UNKNOWN || marks[path] === UNKNOWN;
  const closedAbove = (path: string) =>
    closedDirectoryOf(
      path,
      (step) => isUnknown(step) || [before, marks].some((each) => each[step]?.startsWith(CLOSED)),
    );
  const unread = Object.keys(marks).filter((path) => marks[path] === UNKNOWN);
  const gaps = unreadGap(
    "some files in",
    unread.map((path) => closedAbove(path) ?? path),
  );

  const keys = new Set((await keyFiles(host).catch(() => [])).flatMap(({ files }) => files));
  const edits = Object.keys({ ...before, ...marks })
    .filter((path) => before[path] !== marks[path] && ![...pathAndParents(path)].some(isUnknown))
    .flatMap((directory) => editsIn(host, directory, before, marks, since))
    .filter(({ path }) => !keys.has(path));
  if (edits.length === 0) return { marks, found: [], gaps };
  const work = await packageWork(host, since);
  if (!work)
    return {
      marks: before,
      found: [],
      gaps: [...gaps, "/etc is not compared while dpkg runs"],
      isPutOff: true,
    };
  return {
    marks,
    found: describe(
      edits.filter(({ path }) => !work.explains(path)),
      ofUsers,
      closedAbove,
    ),
    gaps,
  };
}
