import { NeedsRoot } from "../../host/errors.ts";
import { type Host, runFailure } from "../../host/host.ts";

/** The last lines of a log, none if there is no such file. A child reads them, since /var/log may be a share. */
export async function lastLines(host: Host, file: string, count: number): Promise<string[]> {
  const result = await host.run("tail", ["-n", String(count), host.files.locate(file)]);
  if (/permission denied/i.test(result.stderr)) throw new NeedsRoot();
  if (/no such file/i.test(result.stderr)) return [];
  if (result.exitCode !== 0) throw runFailure("tail", result);
  return result.stdout.split(/[\r\n]+/).filter((line) => line.trim() !== "");
}
