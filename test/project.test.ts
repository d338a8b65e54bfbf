import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";

/** The folders that each folder of src/ may import, beside itself. */
const MAY_IMPORT = {
  plugins: ["sections", "config", "host"],
  cli: ["install", "plugins", "view", "report", "fields", "sections", "template", "config", "render", "host"],
  install: ["config", "host"],
  view: ["report", "sections", "template", "config", "render"],
  report: ["fields", "sections", "config", "render", "host"],
  fields: ["sections", "template", "config", "render", "host"],
  sections: ["template", "config", "render", "host"],
  template: ["render"],
  config: ["render", "host"],
  render: [],
  host: [],
};

const sources = fs
  .readdirSync("src", { recursive: true })
  .filter((file) => file.endsWith(".ts"))
  .map((file) => {
    const text = fs.readFileSync(`src/${file}`, "utf8");
    const imports = [...text.matchAll(/(?:from |import\()"([^"]+)"/g)].map(([, name]) => name);
    return { file, text, imports, layer: file.split("/")[0] };
  });

test("imports follow the layers", () => {
  const breaches = sources.flatMap(({ file, imports, layer }) =>
    imports
      .filter((name) => name.startsWith("."))
      .map((name) => path.join(path.dirname(file), name).split("/")[0])
      .filter((target) => ![layer, "..", ...MAY_IMPORT[layer]].includes(target))
      .map((target) => `${file} imports ${target}`),
  );
  expect(breaches).toEqual([]);
});

test("only the host touches the machine, and only the renderer writes escape codes", () => {
  const touchesMachine = /^(?:node:(?:fs|child_process|net|http|os)|execa|dbus-next|systeminformation)/;
  const outsiders = (home, isBreach) =>
    sources.filter((source) => source.layer !== home && isBreach(source)).map(({ file }) => file);
  expect(outsiders("host", ({ imports }) => imports.some((name) => touchesMachine.test(name)))).toEqual([]);
  expect(outsiders("render", ({ text }) => /["`]\\x1b/.test(text))).toEqual([]);
});

test("generated files are up to date", () => {
  const { status, stderr } = spawnSync(process.execPath, ["scripts/generate.mjs", "--check"], {
    encoding: "utf8",
  });
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
});

test.each(["package-lock.json", "packaging/package-lock.json"])("%s names no registry", (file) => {
  expect(fs.readFileSync(file, "utf8")).not.toContain('"resolved"');
});
