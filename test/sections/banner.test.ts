import figlet from "figlet";
import { expect, test } from "vitest";
import { LOGO_NAMES, logoFor } from "../../src/render/art/logos.ts";
import { HEALTHY, Machine } from "../support/machine.ts";
import { sgr, show } from "../support/sections.ts";

function banner(options, { files = {}, after = [], width } = {}) {
  const machine = new Machine({ ...HEALTHY, ...files });
  const configSource = { path: machine.path("/etc/config.json"), flaw: null };
  return show(
    machine.host({ configSource }),
    { layout: [{ section: "banner", ...options }, ...after] },
    width,
  );
}

const large = (text, font) =>
  figlet
    .textSync(text, { font })
    .split("\n")
    .map((line) => line.trimEnd())
    .filter(Boolean);

test("the host name in large letters, or any template in any font", async () => {
  expect((await banner({})).lines).toEqual(large("web-1", "Standard"));
  expect((await banner({ text: "{os.name.id}!", font: "small slant" })).lines).toEqual(
    large("debian!", "Small Slant"),
  );
});

test("text that is too wide gets a smaller font, and at last none", async () => {
  expect((await banner({}, { width: 22 })).lines).toEqual(large("web-1", "Mini"));
  expect((await banner({ text: "a-very-long-host-name" }, { width: 24 })).lines).toEqual([
    "a-very-long-host-name",
  ]);
  expect((await banner({ text: "東京-1" })).lines).toEqual(["東京-1"]);
});

test("art is raw but keeps its colours, and opts in to being a template", async () => {
  const files = { "/etc/art.txt": "\x1b[31m{1} \\\\ $1\x1b[2J\r\n{os.hostname}\x1b[m\n" };
  expect((await banner({ file: "art.txt" }, { files })).coloured).toBe(
    `${sgr(31, "{1} \\\\ $1")}\n${sgr(31, "{os.hostname}")}\n`,
  );
  expect((await banner({ file: "art.txt", template: true }, { files })).lines[1]).toBe("web-1");
  expect((await banner({ file: "gone.txt" }, { width: 200 })).text).toMatch(
    /cannot read .*gone\.txt: no such file/,
  );
});

test("art stands above or beside what follows, and above when there is no room", async () => {
  const options = { files: { "/etc/a": "/\\\n\\/\n--" }, after: ["one", "two"] };
  expect((await banner({ file: "a" }, options)).lines).toEqual(["/\\", "\\/", "--", "", "one", "two"]);
  expect((await banner({ file: "a", position: "beside" }, options)).lines).toEqual([
    "/\\   one",
    "\\/   two",
    "--",
  ]);
  expect((await banner({ file: "a", position: "beside" }, { ...options, width: 30 })).lines).toHaveLength(6);
});

test("every logo is small, coloured ASCII, and auto finds the family", async () => {
  for (const logo of LOGO_NAMES) {
    const { text, coloured } = await banner({ logo });
    expect(text).toMatch(/^(?:[ -/:-~]{1,16}\n){4,6}$/);
    expect(coloured).not.toBe(text);
  }
  expect((await banner({ logo: "auto" })).text).toBe((await banner({ logo: "debian" })).text);
  expect([["linuxmint", "ubuntu"], ["opensuse", "leap"], ["constructor"]].map(logoFor)).toEqual([
    "ubuntu",
    "suse",
    "linux",
  ]);
});
