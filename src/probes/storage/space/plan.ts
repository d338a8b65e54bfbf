import { join, relative } from "node:path";
import type { WalkPlan } from "../../../host/directory-walk.ts";
import type { Host } from "../../../host/host.ts";
import { type Mount, pathAndParents } from "../../../host/mounts.ts";
import { visibleMounts } from "../filesystems/select.ts";

/** Whether a walk of `outer`, which stops at every mount point, comes to the files that `inner` shows. */
function reaches(outer: Mount, inner: Mount, mountPoints: Set<string>): boolean {
  const way = relative(outer.root, inner.root);
  if (way === ".." || way.startsWith("../")) return false;
  const steps = [...pathAndParents(join(outer.mountPoint, way))];
  return !steps.some((step) => step.length > outer.mountPoint.length && mountPoints.has(step));
}

/** A filesystem can be mounted in many places, whole or in parts. The plan takes in each part once. */
export function planWalk({ mounts, files }: Host, own: Mount): WalkPlan {
  const mountPoints = new Set(mounts.all.map(({ mountPoint }) => mountPoint));
  const others = visibleMounts(mounts.all).filter(
    (mount) =>
      mount.deviceId === own.deviceId && mount !== own && !mounts.isBehindBlockingMount(mount.mountPoint),
  );
  const roots: Mount[] = [];
  for (const mount of [own, ...others].sort((a, b) => a.root.length - b.root.length))
    if (!roots.some((root) => reaches(root, mount, mountPoints))) roots.push(mount);
  return {
    roots: roots.map(({ mountPoint }) => files.locate(mountPoint)),
    mountPoints: [...mountPoints].map((point) => files.locate(point)),
    hasSubvolumes: own.type === "btrfs",
  };
}
