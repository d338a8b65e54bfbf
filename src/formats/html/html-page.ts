import { createHash } from "node:crypto";
import type { Verdict } from "../../model/finding.ts";
import type { ViewContext } from "../../model/source.ts";
import type { Panel } from "../../render/blocks.ts";
import { mergeUntitled } from "../../render/page.ts";
import { strftime } from "../../render/strftime.ts";
import { inTimeFormat, isoTime } from "../../render/time.ts";
import { panelHtml } from "./blocks.ts";
import { html, Markup } from "./markup.ts";
import STYLE from "./page.css?raw";
import { type Disk, disksHtml } from "./plot.ts";
import { headline, verdictHtml } from "./verdict.ts";

export interface Page extends ViewContext {
  hostname: string;
  verdict: Verdict;
  /** The verdict covers only the sections that were asked for. */
  isExcerpt: boolean;
  /** The plots of the disks stand between these two. */
  panels: [upToStorage: Panel[], rest: Panel[]];
  disks: Disk[];
}

/** Allows the page's own style sheet and nothing else, whatever else should get into the page. */
function policy(): string {
  const hash = createHash("sha256").update(STYLE).digest("base64");
  return `default-src 'none'; style-src 'sha256-${hash}'; base-uri 'none'; form-action 'none'`;
}

export function pageHtml(page: Page): string {
  const { hostname: name, verdict, now, display } = page;
  const { state, mark, word, counts } = headline(verdict);
  const scope = page.isExcerpt && " in these sections";
  const made = inTimeFormat(new Date(now), display) ?? strftime("%a %d %b %Y, %H:%M %z", now);
  const [before, after] = page.panels.map((panels) => mergeUntitled(panels).map(panelHtml));
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy()}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>${name}: ${word}${scope}</title>
<style>${new Markup(STYLE)}</style>
</head>
<body>
<header class="${state}">
<div><h1>${name}</h1><p class="dim">As of <time datetime="${isoTime(now)}">${made}</time></p></div>
<div class="verdict"><span class="mark" aria-hidden="true">${mark}</span><div><p class="word">${word}${scope}</p>${counts && html`<p>${counts}</p>`}</div></div>
</header>
<main>
${verdictHtml(verdict, page)}${before}${disksHtml(page.disks, page)}${after}</main>
<footer class="dim">Made by sysstatus. This page does not update itself.${verdict.alerts.length > 0 && html` For the evidence behind each alert, run <code>sysstatus why</code> on the host.`}</footer>
</body>
</html>
`.source;
}
