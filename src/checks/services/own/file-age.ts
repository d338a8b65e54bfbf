import type { NamedCheck } from "../../../config/checks-option.ts";
import { SYSTEM_CONFIG_DIRECTORY } from "../../../config/load.ts";
import { NeedsRoot } from "../../../host/errors.ts";
import { isGlob } from "../../../host/glob.ts";
import type { Host } from "../../../host/host.ts";
import type { Finding } from "../../../model/finding.ts";
import { newestFiles } from "../../../probes/services/newest-files.ts";
import { formatShortDuration } from "../../../render/time.ts";
import { shellWord } from "../../../util/shell.ts";

interface FileAge {
  /** Of the newest match; null if there is none. */
  modifiedAt: number | null;
  /** A cached result is judged as of this time, since the file may have been renewed after it. */
  checkedAt: number;
  /** The directory that holds every match. */
  directory: string;
}

/** A file server's clock may be a little ahead of ours. */
const CLOCK_TOLERANCE_SECONDS = 300;

export async function collect(host: Host, { file }: NamedCheck): Promise<FileAge> {
  // The system's config speaks of root's home. That another user's has no such file is no fault.
  const isSystems = host.configSource?.path.startsWith(`${host.files.locate(SYSTEM_CONFIG_DIRECTORY)}/`);
  if (isSystems && file?.startsWith("~/") && host.uid !== 0) throw new NeedsRoot();
  const [newest] = await newestFiles(host, file ?? "");
  const parents = host
    .besideConfig(file ?? "")
    .split("/")
    .slice(0, -1);
  const firstWild = parents.findIndex(isGlob);
  const directory = parents.slice(0, firstWild < 0 ? undefined : firstWild).join("/") || "/";
  return { modifiedAt: newest?.modifiedAt ?? null, checkedAt: host.now(), directory };
}

/** Messages quote the config and never a match, whose name may be private. */
export function alerts({ modifiedAt, checkedAt, directory }: FileAge, check: NamedCheck): Finding[] {
  const { name, file, max_age, severity } = check;
  const isPattern = isGlob(file ?? "");
  const common = { id: `check:${name}`, severity, next: `ls -lt ${shellWord(directory)}` } as const;
  if (modifiedAt === null)
    return [
      { ...common, message: `${name}: ${isPattern ? `nothing matches ${file}` : `${file} is missing`}` },
    ];
  if (max_age === null) return [];
  const subject = `${name}: ${isPattern ? `the newest ${file}` : file}`;
  const age = (checkedAt - modifiedAt) / 1000;
  if (age < -CLOCK_TOLERANCE_SECONDS) {
    const message = `${subject} is dated ${formatShortDuration(-age)} in the future`;
    return [{ ...common, severity: "warning", message, detail: "its age is unknown" }];
  }
  if (age <= max_age) return [];
  return [
    {
      ...common,
      message: `${subject} is ${formatShortDuration(age)} old`,
      detail: `the limit is ${formatShortDuration(max_age)}`,
      since: modifiedAt + max_age * 1000,
    },
  ];
}
