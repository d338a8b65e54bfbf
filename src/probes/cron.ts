import type { SystemFiles } from "../host/files.ts";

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

/** The jobs that mention `pattern`, in the files that the caller may read. */
export function cronJobs(files: SystemFiles, pattern: RegExp): CronJob[] {
  const filesIn = (folder: string) => files.list(folder).map((name) => `${folder}/${name}`);
  const linesOf = (file: string) =>
    (files.read(file, MAX_FILE_BYTES) ?? "").split("\n").filter((line) => !/^\s*#/.test(line));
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
