import type { Config } from "../../config/config.ts";
import type { Host } from "../../host/host.ts";
import { machineName } from "../../host/machine-name.ts";
import { stateDirectory } from "../../host/state-directory.ts";
import { readHistory } from "../../probes/storage/disk-history.ts";
import { LONGEST_WINDOW, type Sample, secondsUntilFull } from "../../probes/storage/disk-trend.ts";
import type { Filesystem } from "../../probes/storage/filesystems/filesystem.ts";
import { DEFAULT_PERCENT_TYPE } from "../../render/gauge.ts";
import { type Report, type SectionResult, showsVerdict } from "../../report/report.ts";
import { firstOfEach } from "../../util/lists.ts";
import { panelsOf } from "../text.ts";
import type { Disk } from "./plot.ts";

/** A page has more room than a screen, so its lists are cut only at this length. */
const MOST_ROWS = 200;

const isStorage = ({ section }: SectionResult) => section === "storage";

function disksOf({ results, generatedAt }: Report, host: Host): Disk[] {
  const readings = results.filter(isStorage).flatMap((result) => {
    if (result.status !== "ok") return [];
    const time = Math.floor((result.age?.collectedAt ?? generatedAt) / 1000);
    return (result.data as Filesystem[]).map((filesystem) => ({ ...filesystem, time }));
  });
  const directory = readings.length > 0 && stateDirectory(host);
  const history = directory ? readHistory(host, directory).history : null;
  return firstOfEach(readings, ({ mount }) => mount)
    .filter(({ can_fill }) => can_fill)
    .map(({ mount, display_name, available_bytes, gone_read_only, time }) => {
      const earlier =
        history?.get(mount)?.filter(([then]) => then < time && time - then <= LONGEST_WINDOW) ?? [];
      const isCurrent = available_bytes !== null;
      const samples: Sample[] = isCurrent ? [...earlier, [time, available_bytes]] : earlier;
      const seconds = isCurrent && !gone_read_only ? secondsUntilFull(samples) : null;
      return { name: display_name ?? mount, samples, isCurrent, secondsUntilFull: seconds };
    });
}

function withRoom(result: SectionResult): SectionResult {
  const { options } = result;
  if (!("max_rows" in options)) return result;
  return { ...result, options: { ...options, max_rows: Math.max(MOST_ROWS, Number(options.max_rows)) } };
}

/** Gathers what the page shows. The markup and the style sheet are bundled apart, where no login reads them. */
export async function format(report: Report, config: Config, _isFrame: boolean, host: Host): Promise<string> {
  // With a type set, memory and swap get their bars too.
  const percent = { ...config.display.percent, type: config.display.percent.type ?? DEFAULT_PERCENT_TYPE };
  const context = { display: { ...config.display, percent }, now: report.generatedAt };
  const sections = report.results.filter((result) => !showsVerdict(result));
  const views = await Promise.all(sections.map((result) => panelsOf(withRoom(result), context)));
  const afterStorage = sections.findLastIndex(isStorage) + 1;
  const { pageHtml } = await import("./html-page.ts");
  return pageHtml({
    ...context,
    hostname: machineName(host),
    verdict: report,
    isExcerpt: config.isExcerpt === true && !config.hasCallersLines,
    panels: [views.slice(0, afterStorage).flat(), views.slice(afterStorage).flat()],
    disks: disksOf(report, host),
  });
}
