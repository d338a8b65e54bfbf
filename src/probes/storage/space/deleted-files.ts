import { type Host, runFailure } from "../../../host/host.ts";
import { type Mount, parseMountinfo } from "../../../host/mounts.ts";
import { processIds, readProcess } from "../../../host/process-table.ts";
import { runWorker, sendToParent } from "../../../host/worker.ts";
import { numberAfter } from "../../../util/numbers.ts";

export interface DeletedFile {
  path: string;
  bytes: number;
  /** The first process that was found to hold it. */
  pid: number;
  name: string;
}

export interface DeletedFiles {
  bytes: number;
  inodes: number;
  largest: DeletedFile[];
}

const MARK = " (deleted)";
const MOST_LISTED = 5;
const BLOCK_BYTES = 512;

/** The deleted files of one filesystem that are still open, in the processes that we may look into. */
export function deletedFiles(host: Host, { deviceId }: Mount): Promise<DeletedFiles> {
  return host.once(`deleted files of ${deviceId}`, async () => {
    const answers: unknown[] = [];
    const result = await runWorker(host, ["deleted-files", deviceId], {}, (answer) => answers.push(answer));
    if (answers.length === 0) throw runFailure("the search", result);
    return answers[0] as DeletedFiles;
  });
}

/** The worker's side. /proc says which filesystem a file is on, so no other is ever touched. */
export function findDeletedForParent(host: Host, deviceId: string): void {
  const { files } = host;
  const found = new Map<string, DeletedFile>();
  for (const pid of processIds(files)) {
    // A service with a /tmp of its own has other numbers for its mounts, and ours for what it was started with.
    let mounts: Mount[] | undefined;
    for (const descriptor of files.list(`/proc/${pid}/fd`)) {
      const link = `/proc/${pid}/fd/${descriptor}`;
      const target = files.linkTarget(link);
      if (!target?.endsWith(MARK)) continue;
      mounts ??= [...host.mounts.all, ...parseMountinfo(files.read(`/proc/${pid}/mountinfo`) ?? "")];
      const mountId = numberAfter(files.read(`/proc/${pid}/fdinfo/${descriptor}`) ?? "", "mnt_id");
      if (mounts.find(({ id }) => id === mountId)?.deviceId !== deviceId) continue;
      const stats = files.stat(link);
      const identity = `${stats?.dev} ${stats?.ino}`;
      if (stats?.nlink !== 0 || found.has(identity)) continue;
      const name = readProcess(files, pid)?.name ?? "a process";
      found.set(identity, {
        path: target.slice(0, -MARK.length),
        bytes: stats.blocks * BLOCK_BYTES,
        pid,
        name,
      });
    }
  }
  const all = [...found.values()].sort((a, b) => b.bytes - a.bytes);
  const bytes = all.reduce((sum, file) => sum + file.bytes, 0);
  sendToParent({ bytes, inodes: all.length, largest: all.slice(0, MOST_LISTED) } satisfies DeletedFiles);
}
