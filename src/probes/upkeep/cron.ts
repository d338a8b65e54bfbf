import type { Host } from "../../host/host.ts";

export interface CronJob {
  file: string;
  /** Five fields, a word such as `@daily`, or the name of a run-parts folder. */
  schedule: string;
  /** Debian's packages bring a job that does nothing where systemd runs their timer. */
  yieldsToSystemd: boolean;
}

const TABLE_FOLDERS = ["/etc/cron.d", "/var/spool/cron/crontabs", "/var/spool/cron", "/etc/crontabs"];
const PERIODS = ["hourly", "daily", "weekly", "monthly"];
const MAX_FILE_BYTES = 256 * 1024;

/** The jobs that mention `pattern`, in the files that the caller may read. A place that could hang goes to `onShare`. */
export function cronJobs(host: Host, pattern: RegExp, onShare: (path: string) => void): CronJob[] {
  const { files } = host;
  const isLocal = (path: string) => {
    const mayHang = host.mayHang(path);
    if (mayHang) onShare(path);
    return !mayHang;
  };
  const filesIn = (folder: string) =>
    isLocal(folder) ? files.list(folder).map((name) => `${folder}/${name}`) : [];
  const linesOf = (file: string) =>
    ((isLocal(file) && files.read(file, MAX_FILE_BYTES)) || "")
      .split("\n")
      .filter((line) => !/^\s*#/.test(line));
  const yields = (text: string) => text.includes("/run/systemd/system");
  const listed = ["/etc/crontab", ...TABLE_FOLDERS.flatMap(filesIn)].flatMap((file) =>
    linesOf(file).flatMap((line) => {
      const schedule = /^\s*(@\w+|[\d*]\S*(?:\s+\S+){4})\s/.exec(line)?.[1];
      return schedule && pattern.test(line) ? { file, schedule, yieldsToSystemd: yields(line) } : [];
    }),
  );
  const scripts = PERIODS.flatMap((schedule) =>
    filesIn(`/etc/cron.${schedule}`).flatMap((file) => {
      const text = linesOf(file).join("\n");
      return pattern.test(text) ? { file, schedule, yieldsToSystemd: yields(text) } : [];
    }),
  );
  return [...listed, ...scripts];
}
