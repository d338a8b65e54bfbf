import type { Host } from "../../host/host.ts";
import { readJournal } from "../journal.ts";

/** The member that the kernel last failed out of an mdraid array in this boot. */
export async function lastFailedMember(
  host: Host,
  array: string,
): Promise<{ device: string; time: number } | null> {
  const failedIn = (line: string) =>
    line.includes(`:${array}: `) && /Disk failure on ([^,]+),/.exec(line)?.[1];
  const [entry] = await readJournal(host, {
    matches: ["_TRANSPORT=kernel"],
    options: ["--boot"],
    limit: 1,
    accepts: ({ message }) => Boolean(failedIn(message)),
  });
  const device = entry && failedIn(entry.message);
  return device ? { device, time: entry.time } : null;
}

/** The kernel forgets a disk that is gone, but smartd logs each one's serial number when it starts. */
export async function serialAt(host: Host, device: string, time: number): Promise<string | null> {
  const path = `/dev/${device.replace(/^(nvme\d+)n.*|^(sd[a-z]+)\d*$/, "$1$2")}`;
  const [entry] = await readJournal(host, {
    matches: ["_COMM=smartd", "_UID=0"],
    options: ["--boot"],
    limit: 1,
    accepts: ({ time: logged, message }) =>
      logged <= time && message.includes("S/N:") && message.split(/[^\w/-]/).includes(path),
  });
  return /S\/N: ?([^,]+)/.exec(entry?.message ?? "")?.[1] ?? null;
}
