import type { SystemFiles } from "../../../host/files.ts";
import { btrfsFolders } from "./health.ts";

/** btrfs hands its disks out in chunks, each for either data or metadata. All figures are in bytes. */
export interface BtrfsSpace {
  devices: string[];
  /** What no chunk has taken, on all disks together. */
  unallocated: number;
  data: Chunks;
  metadata: Chunks;
  /** The part of the metadata's chunks that only the kernel's own work may use. */
  reserve: number;
}

interface Chunks {
  total: number;
  used: number;
  /** With every copy. */
  onDisk: number;
}

const SECTOR_BYTES = 512;

function readSpace(files: SystemFiles, folder: string): BtrfsSpace[] {
  const figure = (file: string) => files.readNumber(`${folder}/${file}`) ?? Number.NaN;
  const chunks = (kind: string): Chunks => ({
    total: figure(`allocation/${kind}/total_bytes`),
    used: figure(`allocation/${kind}/bytes_used`),
    onDisk: figure(`allocation/${kind}/disk_total`),
  });
  const devices = files.list(`${folder}/devices`);
  const size = devices.reduce((sum, name) => sum + figure(`devices/${name}/size`) * SECTOR_BYTES, 0);
  const [data, metadata] = [chunks("data"), chunks("metadata")];
  const unallocated = size - data.onDisk - metadata.onDisk - figure("allocation/system/disk_total");
  const reserve = figure("allocation/global_rsv_size");
  return unallocated >= 0 ? [{ devices, unallocated, data, metadata, reserve }] : [];
}

/** It leaves out a filesystem that mixes data and metadata, and one whose figures lack a disk. */
export function btrfsSpaces(files: SystemFiles): BtrfsSpace[] {
  return btrfsFolders(files).flatMap((folder) => readSpace(files, folder));
}

/** How much more metadata fits, in its chunks and in those that can still be made. */
export function metadataRoom({ unallocated, metadata, reserve }: BtrfsSpace): number {
  const copies = metadata.onDisk / metadata.total;
  return metadata.total - metadata.used - reserve + unallocated / copies;
}
