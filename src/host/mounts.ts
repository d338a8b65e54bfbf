import { dirname } from "node:path";
import { walkPath } from "./path-walk.ts";

export interface Mount {
  id: number;
  parentId: number;
  /** `major:minor`; the same for every mount of one filesystem. */
  deviceId: string;
  /** The part of the filesystem that is mounted: `/`, or a subvolume or bind source. */
  root: string;
  mountPoint: string;
  type: string;
  source: string;
  mountOptions: string[];
  superblockOptions: string[];
}

const NETWORK_TYPES = new Set([
  ..."nfs nfs4 cifs smb3 smbfs ncpfs afs ceph coda lustre gpfs beegfs gfs2 ocfs2 orangefs davfs glusterfs".split(
    " ",
  ),
  ..."sshfs rclone s3fs glusterfs ceph ceph-fuse gcsfuse juicefs davfs davfs2 mfs"
    .split(" ")
    .map((name) => `fuse.${name}`),
]);
const OTHER_BLOCKING_TYPES = new Set("autofs fuse fuseblk 9p virtiofs vboxsf prl_fs vmhgfs drvfs".split(" "));

export function isNetworkType(type: string): boolean {
  return NETWORK_TYPES.has(type);
}

/** Whether merely looking a name up in such a filesystem can block, or mount something. */
function canBlock(type: string): boolean {
  return OTHER_BLOCKING_TYPES.has(type.split(".", 1)[0] ?? "") || isNetworkType(type);
}

export function unescapeOctal(field: string): string {
  if (!field.includes("\\")) return field;
  return field.replace(/\\([0-3][0-7]{2})/g, (_, octal: string) =>
    String.fromCharCode(Number.parseInt(octal, 8)),
  );
}

/** Reads /proc/self/mountinfo, skipping lines that are not mounts. */
export function parseMountinfo(text: string): Mount[] {
  return text.split("\n").flatMap((line) => {
    const fields = line.split(" ");
    const [id, parentId, deviceId = "", root = "", mountPoint = "", mountOptions = ""] = fields;
    const separator = fields.indexOf("-", 6);
    const [type, source = "", superblockOptions = ""] = separator < 0 ? [] : fields.slice(separator + 1);
    if (!type || !mountPoint.startsWith("/") || line.includes("\0")) return [];
    return {
      id: Number(id),
      parentId: Number(parentId),
      deviceId,
      root: unescapeOctal(root),
      mountPoint: unescapeOctal(mountPoint),
      type: unescapeOctal(type),
      source: unescapeOctal(source),
      mountOptions: mountOptions.split(","),
      superblockOptions: superblockOptions.split(","),
    };
  });
}

/** `/a/b`, then `/a`. The root itself is left out. */
export function* pathAndParents(target: string): Generator<string> {
  for (let at = target; at.length > 1; at = dirname(at)) yield at;
}

export class MountTable {
  private readonly blocking: Set<string>;

  constructor(readonly all: readonly Mount[]) {
    // An automount point with a local filesystem on top of it is as safe as that filesystem.
    const topmost = new Map(all.map((mount) => [mount.mountPoint, mount.type]));
    this.blocking = new Set([...topmost].filter(([, type]) => canBlock(type)).map(([point]) => point));
    // The system's own filesystems answer, or we would not be running.
    for (const point of ["/", "/usr"]) this.blocking.delete(point);
  }

  /** For a path known to hold no links, such as a mount point. */
  isBehindBlockingMount(target: string): boolean {
    for (const step of pathAndParents(target)) if (this.blocking.has(step)) return true;
    return false;
  }

  /** The network, FUSE or automount point on the way to `target`, found without touching it. */
  blockingMountOn(target: string): string | null {
    if (this.blocking.size === 0) return null;
    for (const step of walkPath(target)) if (this.blocking.has(step)) return step;
    return null;
  }
}
