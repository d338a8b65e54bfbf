// The config's `outputs`: the files that `sysstatus sample` writes.

import { resolve } from "node:path";
import type { Config } from "../config/config.ts";
import { ALERTS } from "../config/layout.ts";
import type { LoadedConfig } from "../config/load.ts";
import type { OutputFormat } from "../config/outputs-option.ts";
import { FORMATS, isAboutVerdict } from "../formats/index.ts";
import { reportPanels } from "../formats/text.ts";
import { describeError } from "../host/errors.ts";
import { type Host, isSystemdRunning } from "../host/host.ts";
import { checkOutputFile, writeOutputFile } from "../host/output-file.ts";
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

function requireNotConfig({ configSource }: Host, path: string): void {
  if (configSource && resolve(configSource.path) === path) throw new Error("it is the config itself");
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
