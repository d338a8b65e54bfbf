import type { SystemFiles } from "../../host/files.ts";
import { EDAC, readMemoryControllers } from "./hardware.ts";

/** The errors that each memory controller has corrected. Null where the count cannot be read. */
export function readCorrectedErrors(files: SystemFiles): [controller: string, count: number | null][] {
  return readMemoryControllers(files).map(({ name }) => [name, files.readNumber(`${EDAC}/${name}/ce_count`)]);
}
