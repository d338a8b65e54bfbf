import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { contentHtml } from "../../src/formats/html/content.ts";
import { pageHtml } from "../../src/formats/html/html-page.ts";
import { format } from "../../src/formats/html/index.ts";
import { html } from "../../src/formats/html/markup.ts";
import { clean } from "../../src/render/clean.ts";
import { collectReport } from "../../src/report/collect.ts";
import { GiB, HEALTHY, Machine, NOW } from "../support/machine.ts";
import { displayWith, expectHarmless, validConfig } from "../support/sections.ts";
import { buildHost } from "../support/whole-host.ts";

const display = displayWith();
const CALM = { severity: "ok", alerts: [], snoozed: [], gaps: [], needsRoot: [] };
const ALERT = { id: "unit:a", section: "services", severity: "warning", message: "a has failed" };

function pageWith({ verdict = {}, panels = [], ...rest }) {
  const usual = { hostname: "web-1", isExcerpt: false, disks: [], display, now: NOW };
  return pageHtml({ ...usual, verdict: { ...CALM, ...verdict }, panels: [panels, []], ...rest });
}

const decoded = (text) =>
  text.replaceAll("&lt;", "<").replaceAll("&gt;", ">").replaceAll("&quot;", '"').replaceAll("&amp;", "&");
const wordsOf = (page) => decoded(page.slice(page.indexOf("<body>")).replace(/(?:<[^>]*>|\n)+/g, "|"));

describe("outside text", () => {
  const pieces = [
    "<script>",
    "</style>",
    "</title>",
    "<!--",
    '" onload="x',
    "'",
    "&lt;",
    "\x1b[2J",
    "\n",
    "\u202e",
  ];
  const outside = fc
    .array(fc.oneof(fc.constantFrom(...pieces), fc.string({ unit: "binary" })))
    .map((parts) => `x${parts.join("")}x`);

  function everywhere(text) {
    const alert = { ...ALERT, message: text, detail: text, next: text };
    const blocks = [
      { kind: "rows", rows: [{ key: text, value: { text, style: "31" } }] },
      { kind: "table", columns: [{ header: text }, { header: text }], rows: [[text, text], [text]] },
      { kind: "lines", lines: [text], asides: [text] },
      { kind: "picture", sizes: [[text]] },
    ];
    const gaps = [{ section: text, reason: text }];
    const disk = { name: text, isCurrent: true, secondsUntilFull: 60 };
    const samples = [0, 7200].map((time) => [time, GiB]);
    return pageWith({
      hostname: text,
      verdict: { alerts: [alert], snoozed: [{ ...alert, until: NOW }], gaps, needsRoot: [text] },
      panels: [{ title: text, blocks }],
      disks: [samples, []].map((each) => ({ ...disk, samples: each })),
    });
  }

  test("adds no tag and no attribute, wherever it stands", () => {
    const skeleton = (page) => page.replace(/="[^"]*"/g, "").match(/<[^>]*>|[<>"]/g);
    const expected = skeleton(everywhere("x"));
    fc.assert(fc.property(outside, (text) => void expect(skeleton(everywhere(text))).toEqual(expected)));
  });

  test("reads as it came, but for control codes", () => {
    const count = (text) => decoded(everywhere(text)).split(clean(text)).length;
    const expected = count("[[x]]");
    fc.assert(
      fc.property(outside, (text) => {
        expect(count(`[[${text}]]`)).toBe(expected);
        expectHarmless(everywhere(text));
      }),
    );
  });
});

test.each([
  [{}, "|Nothing needs attention|"],
  [{ gaps: [{ section: "raid", reason: "no answer" }] }, "|Not fully checked|1 not checked|"],
  [{ gaps: [{ section: "raid", reason: "no answer", isShown: true }] }, "|Unknown|raid|no answer|"],
  [{ needsRoot: ["smart"] }, "|Not fully checked|1 not checked|"],
  [{ needsRoot: ["smart"] }, "|smart|not checked without root|"],
  [{ severity: "warning", alerts: [ALERT] }, "|Warning|1 warning|"],
  [
    { alerts: [{ ...ALERT, detail: "exit 1", since: NOW - 7_200_000, next: "ls" }] },
    "|exit 1 · 2 hours ago|Next| |ls|",
  ],
  [{ snoozed: [{ ...ALERT, until: NOW + 3_600_000 }] }, "|a has failed|snoozed until Wed 15 Jul 19:00|"],
])("the verdict %j reads %s", (verdict, words) => {
  expect(wordsOf(pageWith({ verdict }))).toContain(words);
});

test.each([
  ["91", "red"],
  ["1;33", "bold yellow"],
  ["38;5;208", "yellow"],
  ["38;2;1;2;200", "blue"],
  ["4;35;47", "underline magenta"],
  ["30;41", undefined],
  ["38;5;255", undefined],
])("the style %s becomes %s", (style, classes) => {
  expect(/class="(.*?)"/.exec(html`${contentHtml({ text: "a", style })}`.source)?.[1]).toBe(classes);
});

describe("from a host", () => {
  async function pageOf(config, history = {}, mounts = [["/", "ext4", { size: 100, used: 0.69 }]]) {
    const files = {
      ...HEALTHY,
      "/var/lib/sysstatus/disk-history.json": JSON.stringify({ version: 1, mounts: history }),
    };
    const host = (await buildHost({ files, mounts })).host();
    const parsed = validConfig(config);
    return format(await collectReport(host, parsed), parsed, false, host);
  }
  const STORAGE = { layout: ["storage"] };
  const hourly = (hours, gibAt) => ({
    "/": hours.map((ago) => [NOW / 1000 - ago * 3600, Math.round(gibAt(ago) * GiB)]),
  });
  const THREE_DAYS = Array.from({ length: 72 }, (_, index) => 72 - index);

  test("a steady loss is drawn on to where the disk is full", async () => {
    const page = await pageOf(
      STORAGE,
      hourly(THREE_DAYS, (ago) => 30 + (ago * 10) / 24),
    );
    expect(wordsOf(page)).toContain("|30.0 GiB free, |full in about 3 days|60.0 GiB|0|12 Jul|18 Jul|");
    // Half the room is left, half way across.
    expect(page).toContain('class="forecast" d="M160 62L316 104"');
  });

  test("days without samples are left blank, and give no forecast", async () => {
    const page = await pageOf(
      STORAGE,
      hourly([200, 199, 2, 1], () => 30),
    );
    expect(/class="history" d="(.*?)"/.exec(page)[1].match(/M/g)).toHaveLength(2);
    expect(wordsOf(page)).toContain("free, no forecast|");
  });

  test("a disk without history says so", async () => {
    expect(wordsOf(await pageOf(STORAGE))).toContain("|No history yet for /.|");
  });

  test("lists are not cut to a screen's length", async () => {
    const mounts = Array.from({ length: 15 }, (_, index) => [`/d${index}`, "ext4", { size: 9, used: 0.5 }]);
    expect((await pageOf(STORAGE, {}, mounts)).match(/role="meter"/g)).toHaveLength(15);
  });

  test("template lines keep their colour and their alignment", async () => {
    const page = await pageOf({ layout: ["a   {#green}<b>"] });
    expect(page).toContain('<p class="line">a   <span class="green">&lt;b&gt;</span></p>');
  });
});

test("sample writes the page, with a plugin's table and alert", async () => {
  const plugin = `export default (plugin) => {
    plugin.section({ title: "Workers", collect: () => ({ table: { headers: ["Name", "Load"], rows: [["<a>", 1]] } }) });
    plugin.alerts(() => [{ severity: "critical", message: "7 jobs are waiting" }]);
  };`;
  const machine = new Machine({ ...HEALTHY, "/home/.config/sysstatus/plugins/queue.mjs": plugin });
  machine.config({ layout: ["queue"], outputs: { "page.html": "html" } });
  expect(await machine.run(["sample"])).toMatchObject({ code: 0, stderr: "" });
  const words = wordsOf(machine.read("/home/.config/sysstatus/page.html"));
  expect(words).toContain("|web-1|");
  expect(words).toContain("|Critical|7 jobs are waiting|");
  expect(words).toContain("|Workers|Name|Load|<a>|1|");
});
