import fs from "node:fs";
import { chromium } from "playwright-core";
import { afterAll, expect, onTestFinished, test } from "vitest";
import healthyVm from "../hosts/healthy-vm/host.ts";
import sickServer from "../hosts/sick-server/host.ts";
import zfsNas from "../hosts/zfs-nas/host.ts";
import { realTool } from "../support/machine.ts";
import { buildHost } from "../support/whole-host.ts";

const HOSTILE = `"'></title></style><script>document.title=1</script><img src=x>&amp;${"W".repeat(90)}`;
const hostile = {
  ...healthyVm,
  files: {
    ...healthyVm.files,
    "/proc/sys/kernel/hostname": `${HOSTILE}\n`,
    "/etc/sysstatus/config.jsonc": JSON.stringify({
      extends: "default",
      storage: { title: HOSTILE },
      layout: ["...", `{#red}${HOSTILE} {#38;5;232}black {#blue}blue {#magenta}magenta {#cyan}cyan`],
    }),
  },
  mounts: [...healthyVm.mounts, [`/<b>"${"W".repeat(90)}`, "ext4", { size: 10, used: 0.97 }]],
};
const configured = (name) => ({
  ...sickServer,
  files: {
    ...sickServer.files,
    "/etc/sysstatus/config.jsonc": fs.readFileSync(`test/hosts/sick-server/configs/${name}.jsonc`, "utf8"),
  },
});
const HOSTS = {
  layout: configured("layout"),
  "sick-server": sickServer,
  "healthy-vm": healthyVm,
  "zfs-nas": zfsNas,
  hostile,
};

const browser = await chromium.launch({ executablePath: realTool("chromium"), args: ["--disable-quic"] });
afterAll(() => browser.close());

async function open(host, change = (source) => source) {
  const machine = await buildHost(host);
  await machine.run(["--json"]);
  await machine.settled();
  const { stdout, stderr } = await machine.run(["--format", "html", "--timeout", "20000"]);
  expect(stderr).toBe("");
  machine.write({ "/page.html": change(stdout) });
  const page = await browser.newPage({ offline: true });
  onTestFinished(() => page.close());
  const [requests, complaints] = [[], []];
  page.on("request", (request) => requests.push(request.url()));
  page.on("console", (message) => complaints.push(message.text()));
  await page.goto(`file://${machine.path("/page.html")}`);
  return { page, requests, complaints };
}

/** Runs in the page. The least contrast of any text against what lies behind it, by WCAG's formula. */
function leastContrast() {
  const luminance = (colour) =>
    colour
      .match(/[\d.]+/g)
      .slice(0, 3)
      .map((value) => (value <= 10 ? value / 3294.6 : ((value / 255 + 0.055) / 1.055) ** 2.4))
      .reduce((sum, value, index) => sum + value * [0.2126, 0.7152, 0.0722][index], 0.05);
  const behind = (element) => {
    const { backgroundColor } = getComputedStyle(element);
    return backgroundColor === "rgba(0, 0, 0, 0)" ? behind(element.parentElement) : backgroundColor;
  };
  const ratios = [...document.querySelectorAll("body *")].map((element) => {
    const { color, fill } = getComputedStyle(element);
    const ratio = luminance(element.tagName === "text" ? fill : color) / luminance(behind(element));
    return Math.max(ratio, 1 / ratio);
  });
  return Math.min(...ratios);
}

/** Runs in the page. Whatever can be scrolled sideways, be it the page or a table in it. */
function scrollers() {
  return [...document.querySelectorAll("html, .card, .table")]
    .filter(({ scrollWidth, clientWidth }) => scrollWidth > clientWidth)
    .map(({ textContent }) => textContent.slice(0, 60));
}

test.each(Object.keys(HOSTS))("%s reads in both themes, on a phone and on a desk", async (name) => {
  const { page, requests, complaints } = await open(HOSTS[name]);
  const backgrounds = new Set();
  for (const colorScheme of ["light", "dark"]) {
    await page.emulateMedia({ colorScheme });
    backgrounds.add(await page.evaluate(() => getComputedStyle(document.body).backgroundColor));
    expect(await page.evaluate(leastContrast)).toBeGreaterThanOrEqual(4.5);
    for (const width of [360, 800, 1200]) {
      await page.setViewportSize({ width, height: 800 });
      const { SCREENSHOTS } = process.env;
      if (SCREENSHOTS) {
        fs.mkdirSync(SCREENSHOTS, { recursive: true });
        await page.screenshot({ path: `${SCREENSHOTS}/${name}-${colorScheme}-${width}.png`, fullPage: true });
      }
      expect(await page.evaluate(scrollers), `at ${width} px`).toEqual([]);
    }
  }
  expect(backgrounds.size).toBe(2);
  expect(requests).toEqual([page.url()]);
  expect(complaints).toEqual([]);
});

test("hostile names arrive as text", async () => {
  const { page } = await open(hostile);
  expect(await page.textContent("h1")).toBe(HOSTILE);
  expect(await page.title()).toBe(`${HOSTILE}: Critical`);
  expect(await page.locator("h2").allTextContents()).toContain(HOSTILE);
  expect(await page.locator("script, img").count()).toBe(0);
});

test("the policy would stop a script that got into the page", async () => {
  const withScript = (source) => source.replace("<main>", "<main><script>document.title='ran'</script>");
  const { page, complaints } = await open(healthyVm, withScript);
  expect(await page.title()).not.toBe("ran");
  expect(complaints.join()).toContain("Content Security Policy");
});

test("a bar is as long as its figure says", async () => {
  const { page } = await open(zfsNas);
  const bar = page.getByRole("row", { name: "/backup" }).getByRole("meter");
  const [whole, filled] = [await bar.boundingBox(), await bar.locator("rect").boundingBox()];
  expect(filled.width / whole.width).toBeCloseTo(3000 / 3600, 2);
});
