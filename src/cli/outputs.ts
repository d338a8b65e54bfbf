// The config's `outputs`: the files that `sysstatus sample` writes.

import { basename, dirname, relative, resolve } from "node:path";
import type { Config } from "../config/config.ts";
import { DROP_IN_DIRECTORY, isDropInName } from "../config/drop-ins.ts";
import { ALERTS } from "../config/layout.ts";
import { configsIn, type LoadedConfig, SYSTEM_CONFIG_DIRECTORY } from "../config/load.ts";
import type { OutputFormat } from "../config/outputs-option.ts";
import { FORMATS, isAboutVerdict } from "../formats/index.ts";
import { reportPanels } from "../formats/text.ts";
import { describeError } from "../host/errors.ts";
import { realFiles } from "../host/files.ts";
import { type Host, isSystemdRunning } from "../host/host.ts";
import { checkOutputFile, writeOutputFile } from "../host/output-file.ts";
import { nearestExisting } from "../host/path-walk.ts";
import { type Diagnosis, warning } from "../install/doctor/diagnosis.ts";
import { SAMPLE_TIMER_LINK } from "../install/paths.ts";
import { paintLines } from "../render/ansi.ts";
import { drawPage } from "../render/page.ts";
import { collectVerdictReport } from "../report/collect.ts";
import type { Report } from "../report/report.ts";
import { DEFAULT_WIDTH } from "./output.ts";

async function contentOf(format: OutputFormat, report: Report, config: Config, host: Host): Promise<string> {
  const load = FORMATS[format];
  if (load) return (await load()).format(report, config, false, host);
  const width = config.display.width ?? DEFAULT_WIDTH;
  return paintLines(drawPage(await reportPanels(report, config, width), config.display, width), false);
}

function pathOf(host: Host, name: string): string {
  return resolve(host.besideConfig(name));
}

/** Where `path` leads, whether or not its last steps exist. */
function destination(host: Host, path: string): string {
  if (host.mounts.blockingMountOn(path)) return path;
  const existing = nearestExisting(path);
  return resolve(realFiles.resolve(existing) ?? existing, relative(existing, path));
}

/** A file that would only become part of the config, such as a new drop-in, would break it just as well. */
function requireNotConfig(host: Host, path: string): void {
  const source = host.configSource ? [resolve(host.configSource.path)] : [];
  // A link in the last step is never followed.
  const target = resolve(destination(host, dirname(path)), basename(path));
  const isTarget = (other: string) => destination(host, other) === target;
  if (source.some(isTarget)) throw new Error("it is the config itself");
  const homes = source.map((file) => dirname(file).replace(/\/conf\.d$/, ""));
  for (const home of [...homes, host.files.locate(SYSTEM_CONFIG_DIRECTORY)]) {
    const folder = `${home}/${DROP_IN_DIRECTORY}`;
    const names = host.mounts.blockingMountOn(folder) ? [] : realFiles.list(folder);
    const dropIns = [...names, basename(target)].filter(isDropInName).map((name) => `${folder}/${name}`);
    if ([...configsIn(home), ...dropIns].some(isTarget))
      throw new Error("it would be read as part of the config");
  }
}

/** Writes every file that it can, and then throws for those that failed. */
export async function writeOutputs(host: Host, config: Config, report: Report): Promise<void> {
  const outputs = Object.entries(config.outputs);
  const lacksVerdict = config.off.includes(ALERTS) && outputs.some(([, format]) => isAboutVerdict(format));
  const whole = lacksVerdict ? await collectVerdictReport(host, config) : report;
  const failures: string[] = [];
  for (const [name, format] of outputs) {
    const path = pathOf(host, name);
    try {
      requireNotConfig(host, path);
      writeOutputFile(
        host,
        path,
        await contentOf(format, isAboutVerdict(format) ? whole : report, config, host),
      );
    } catch (error) {
      failures.push(`${path}: ${describeError(error)}`);
    }
  }
  if (failures.length > 0) throw new Error(failures.join("; "));
}

function mistakesIn(host: Host, path: string, format: OutputFormat): Diagnosis[] {
  try {
    requireNotConfig(host, path);
    checkOutputFile(host, path);
  } catch (error) {
    return [warning(`${path} cannot be written: ${describeError(error)}`, 'mend that, or change "outputs"')];
  }
  if (path.endsWith(".prom") === (format === "prometheus")) return [];
  return format === "prometheus"
    ? [warning(`node_exporter will not read ${path}`, "give it a name that ends in .prom")]
    : [warning(`node_exporter cannot parse ${path} as "${format}"`, 'make its format "prometheus"')];
}

export function outputNotes(host: Host, { config }: LoadedConfig): Diagnosis[] {
  const outputs = Object.entries(config.outputs).map(
    ([name, format]) => [pathOf(host, name), format] as const,
  );
  const paths = outputs.map(([path]) => path);
  const lacksTimer = paths.length > 0 && isSystemdRunning(host) && !host.files.hasEntry(SAMPLE_TIMER_LINK);
  return [
    ...outputs.flatMap(([path, format]) => mistakesIn(host, path, format)),
    ...paths
      .filter((path, index) => paths.indexOf(path) < index)
      .map((path) => warning(`"outputs" names ${path} twice`, "keep one of the two")),
    ...(lacksTimer
      ? [
          warning(
            'no timer writes the "outputs"',
            'run "sudo sysstatus install", or have cron run "sysstatus sample"',
          ),
        ]
      : []),
  ];
}
