import type { SystemFiles } from "../../host/files.ts";
import { finiteOrNull } from "../../util/numbers.ts";
import { isContainer, ownGroupFile } from "./guest.ts";

/** The share of the last 5 minutes in which all tasks waited for memory. Null if the kernel keeps no count. */
export function memoryStall(files: SystemFiles): number | null {
  const text = isContainer(files)
    ? ownGroupFile(files, "memory.pressure")
    : files.readValue("/proc/pressure/memory");
  const percent = finiteOrNull(/^full .*avg300=(\S+)/m.exec(text ?? "")?.[1]);
  return percent === null ? null : percent / 100;
}
