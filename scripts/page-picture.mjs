// Photographs the top of the page that test/hosts pins: on a desk in light, and on a phone in dark. Needs Chromium.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { chromium } from "playwright-core";
import { projectRoot } from "./bundle.mjs";

process.chdir(projectRoot);
const source = readFileSync("test/hosts/zfs-nas/expected/page.html", "utf8");
const executablePath = execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
const browser = await chromium.launch({ executablePath, args: ["--disable-lcd-text"] });
const height = 1095;

async function shot(width, colorScheme) {
  const page = await browser.newPage({ viewport: { width, height }, colorScheme, offline: true });
  await page.setContent(source);
  return `<img src="data:image/png;base64,${(await page.screenshot()).toString("base64")}">`;
}

try {
  const both = await browser.newPage({
    viewport: { width: 1100 + 360, height },
    deviceScaleFactor: 0.6,
    offline: true,
  });
  await both.setContent(
    `<body style="margin:0;display:flex">${await shot(1100, "light")}${await shot(360, "dark")}`,
  );
  await both.screenshot({ path: "docs/pictures/page.png" });
} finally {
  await browser.close();
}
