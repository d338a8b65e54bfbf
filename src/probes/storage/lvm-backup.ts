import { Absent, NeedsRoot } from "../../host/errors.ts";
import type { Host } from "../../host/host.ts";

export interface GroupLayout {
  /** Each has the path that it had when the group was last changed. */
  physicalVolumes: { id: string; lastSeenAs: string }[];
  freeBytes: number;
}

const sum = (numbers: string[] | null) => (numbers ?? []).reduce((total, each) => total + Number(each), 0);

/** From the copy that LVM writes after every change. LVM's own commands would read, and so wake, every disk. */
export function readGroupLayout({ files, uid }: Host, group: string): GroupLayout {
  const file = `/etc/lvm/backup/${group}`;
  const text = files.read(file);
  if (text === null) throw uid === 0 ? new Absent(`there is no ${file}`) : new NeedsRoot();
  const physicalVolumes = [...text.matchAll(/\bid = "([^"]+)"\s+device = "([^"]*)"/g)].map(
    ([, id = "", lastSeenAs = ""]) => ({ id, lastSeenAs }),
  );
  // Pools and mirrors are built of hidden striped volumes, which alone take up extents.
  const taken = sum(text.match(/(?<=\bextent_count = )\d+(?=.*\s+type = "striped")/g));
  const extents = sum(text.match(/(?<=\bpe_count = )\d+/g));
  const extentBytes = sum(text.match(/(?<=\bextent_size = )\d+/)) * 512;
  return { physicalVolumes, freeBytes: (extents - taken) * extentBytes };
}
