// Draws the pictures in docs/ from what the program prints on the invented host test/hosts/web-server.
import { writeFileSync } from "node:fs";
import { stripVTControlCharacters } from "node:util";
import { expect, test } from "vitest";
import webServer from "../test/hosts/web-server/host.ts";
import { buildHost } from "../test/support/whole-host.ts";
import { terminalSvg } from "./terminal-svg.mjs";

const PICTURES = {
  banner: [],
  opening: ["--only", "alerts,changes,storage"],
  compact: ["--preset", "compact"],
  fetch: ["--preset", "fetch"],
  ascii: ["--preset", "ascii"],
};

/** The model comes from a library that reads the real machine, so the picture gets an invented one. */
function withInventedModel(banner) {
  const line = stripVTControlCharacters(banner).match(/ Host: (.+)/);
  return line ? banner.replace(line[1], "QEMU Standard PC") : banner;
}

test.each(Object.entries(PICTURES))("draw %s", async (name, flags) => {
  const machine = await buildHost(webServer);
  // An earlier login fills the caches.
  await machine.run(["--motd", ...flags]);
  await machine.settled();
  const { stdout, ...ending } = await machine.run(["--motd", ...flags]);
  expect(ending).toEqual({ stderr: "", code: 0 });
  writeFileSync(
    `docs/pictures/${name}.svg`,
    terminalSvg(name === "fetch" ? withInventedModel(stdout) : stdout),
  );
});
