import type { SystemFiles } from "../../host/files.ts";
import { finiteOrNull } from "../../util/numbers.ts";
import { isContainer, ownGroupFile } from "./guest.ts";

/** The share of the last 5 minutes in which all tasks waited for memory. Null if the kernel keeps no count. */
export function memoryStall(files: SystemFiles): number | null {
  const text = isContainer(files)
    ? ownGroupFile(files, "memory.pressure")
    : files.readValue("/proc/pressure/memory");
  return fullStall(text);
}

/** The same among the processes of logins and of users' own services. */
export function usersMemoryStall(files: SystemFiles): number | null {
  return isContainer(files) ? null : fullStall(files.readValue("/sys/fs/cgroup/user.slice/memory.pressure"));
}

function fullStall(text: string | null): number | null {
  const percent = finiteOrNull(/^full .*avg300=(\S+)/m.exec(text ?? "")?.[1]);
  return percent === null ? null : percent / 100;
}
