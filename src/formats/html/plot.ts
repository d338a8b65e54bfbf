import { roughly } from "../../checks/storage/forecast.ts";
import type { ViewContext } from "../../model/source.ts";
import { splitAtGaps } from "../../probes/storage/disk-history.ts";
import { DAY, HOUR, type Sample } from "../../probes/storage/disk-trend.ts";
import { strftime } from "../../render/strftime.ts";
import { formatSize } from "../../render/units.ts";
import { card, html, type Part } from "./markup.ts";

export interface Disk {
  name: string;
  /** Oldest first. The last is the present, unless the disk gives no figures. */
  samples: Sample[];
  isCurrent: boolean;
  secondsUntilFull: number | null;
}

const [WIDTH, HEIGHT, TOP, BOTTOM] = [320, 124, 20, 104];
const MARGIN = 4;

const tenths = (value: number) => Math.round(value * 10) / 10;

function outlook({ isCurrent, secondsUntilFull: seconds }: Disk, available: number): Part {
  if (!isCurrent) return "no figures at present";
  if (available === 0) return html`<b>full</b>`;
  if (seconds === null) return "no forecast";
  return html`<b>full ${roughly(seconds)}</b>`;
}

function figure(disk: Disk, first: Sample, last: Sample, { display }: ViewContext): Part {
  const { name, samples, secondsUntilFull } = disk;
  const size = (bytes: number) => formatSize(bytes, display);
  const end = last[0] + (secondsUntilFull ?? 0);
  const most = Math.max(...samples.map(([, bytes]) => bytes));
  const x = (time: number) => tenths(MARGIN + ((time - first[0]) / (end - first[0])) * (WIDTH - 2 * MARGIN));
  const y = (bytes: number) => tenths(BOTTOM - (bytes / (most || 1)) * (BOTTOM - TOP));
  const point = ([time, bytes]: Sample) => `${x(time)} ${y(bytes)}`;
  const date = (time: number) =>
    strftime(end - first[0] < 2 * DAY ? "%e %b %H:%M" : "%e %b", time * 1000).trim();
  const stretches = splitAtGaps(samples).map((stretch) => ({
    // A step of no length draws a lone sample as a dot.
    line: `M${stretch.map(point).join("L")}h0`,
    start: x(stretch[0]?.[0] ?? 0),
  }));
  const forecast =
    secondsUntilFull !== null && html`<path class="forecast" d="M${point(last)}L${point([end, 0])}"/>\n`;
  const summary = `Free space on ${name}: ${size(first[1])} on ${date(first[0])}, ${size(last[1])} on ${date(last[0])}`;
  return html`<figure>
<figcaption><b>${name}</b> <span class="outlook">${disk.isCurrent && `${size(last[1])} free, `}${outlook(disk, last[1])}</span></figcaption>
<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${summary}">
<path class="grid" d="M0 ${TOP}H${WIDTH}M0 ${BOTTOM}H${WIDTH}"/>
<path class="area" d="${stretches.map(({ line, start }) => `${line}V${BOTTOM}H${start}Z`)}"/>
<path class="history" d="${stretches.map(({ line }) => line)}"/>
${forecast}<circle cx="${x(last[0])}" cy="${y(last[1])}" r="3.5"/>
<text x="${MARGIN}" y="${TOP - 6}">${size(most)}</text><text x="${MARGIN + 2}" y="${BOTTOM - 5}">0</text>
<text x="${MARGIN}" y="${HEIGHT - 4}">${date(first[0])}</text>
<text x="${WIDTH - MARGIN}" y="${HEIGHT - 4}" text-anchor="end">${date(end)}</text>
</svg>
</figure>\n`;
}

/** The free space of each disk over time. It is what the history holds: a disk's size may have changed. */
export function disksHtml(disks: Disk[], context: ViewContext): Part {
  if (disks.length === 0) return null;
  const [figures, without]: [Part[], string[]] = [[], []];
  for (const disk of disks) {
    const [first, last] = [disk.samples[0], disk.samples.at(-1)];
    if (first && last && last[0] - first[0] >= HOUR) figures.push(figure(disk, first, last, context));
    else without.push(disk.name);
  }
  const plots =
    figures.length > 0 &&
    html`<div class="plots">\n${figures}</div>
<p class="prose dim">The dot is the latest reading. A dashed line is the forecast, which needs a steady loss of space.</p>\n`;
  const lacking =
    without.length > 0 && html`<p class="prose dim">No history yet for ${without.join(", ")}.</p>\n`;
  return card("Free space over time", [plots, lacking], "wide");
}
