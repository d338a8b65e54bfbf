import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { KINDS } from "../src/model/kinds.ts";
import { EXPLAINERS } from "../src/why/index.ts";

/** The folders of src/, from the bottom up. Each may import only those before it. */
const LAYERS =
  "util render host config template model probes checks sections plugins fields report why notify formats install import cli".split(
    " ",
  );

const sources = fs
  .readdirSync("src", { recursive: true })
  .filter((file) => file.endsWith(".ts"))
  .map((file) => {
    const text = fs.readFileSync(`src/${file}`, "utf8");
    const imports = [...text.matchAll(/(?:from |import\()"([^"]+)"/g)].map(([, name]) => name);
    const own = imports
      .filter((name) => name.startsWith("."))
      .map((name) => path.join(path.dirname(file), name));
    return {
      file,
      text,
      imports,
      own: own.filter((name) => !name.startsWith("..")),
      layer: file.split("/")[0],
    };
  });

test("imports follow the layers", () => {
  expect(fs.readdirSync("src").sort()).toEqual(LAYERS.toSorted());
  const breaches = sources.flatMap(({ file, own, layer }) =>
    own
      .filter((target) => LAYERS.indexOf(target.split("/")[0]) > LAYERS.indexOf(layer))
      .map((target) => `${file} imports ${target}`),
  );
  expect(breaches).toEqual([]);
});

test("no imports run in a circle, not even late ones or those of types", () => {
  const importsOf = new Map(sources.map(({ file, own }) => [file, own]));
  const [seen, circles] = [new Set(), []];
  const visit = (file, way) => {
    if (way.includes(file)) circles.push([...way.slice(way.indexOf(file)), file].join(" > "));
    if (seen.has(file)) return;
    seen.add(file);
    for (const target of importsOf.get(file) ?? []) visit(target, [...way, file]);
  };
  for (const file of importsOf.keys()) visit(file, []);
  expect(circles).toEqual([]);
});

test("every section has the same file names, and none imports another", () => {
  const inSections = sources.filter(({ file }) => /^sections\/\w+\//.test(file));
  const names = new Set(inSections.map(({ file }) => path.basename(file, ".ts")));
  expect([...names].sort()).toEqual(["alerts", "collect", "fields", "index", "options", "view"]);
  const strays = inSections.flatMap(({ file, own }) =>
    own.filter((target) => /^sections\/\w+\//.test(target) && path.dirname(target) !== path.dirname(file)),
  );
  expect(strays).toEqual([]);
});

test("only the host touches the machine, and only the renderer writes escape codes", () => {
  const touchesMachine =
    /^(?:node:(?:fs|child_process|net|tls|dns|dgram|http|os)|execa|dbus-next|systeminformation)/;
  const outsiders = (home, isBreach) =>
    sources.filter((source) => source.layer !== home && isBreach(source)).map(({ file }) => file);
  expect(outsiders("host", ({ imports }) => imports.some((name) => touchesMachine.test(name)))).toEqual([]);
  expect(outsiders("render", ({ text }) => /["`]\\x1b/.test(text))).toEqual([]);
});

test("one file makes TLS connections, and it is loaded only when one is made", () => {
  const matching = (pattern) => sources.filter(({ text }) => pattern.test(text)).map(({ file }) => file);
  expect(matching(/"node:(?:tls|https|dns|dgram)/)).toEqual(["host/tls-handshake.ts"]);
  expect(matching(/^import (?!type).*tls-handshake/m)).toEqual([]);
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

test("every kind of alert has one explainer", () => {
  expect(EXPLAINERS.flatMap(({ kinds }) => kinds).sort()).toEqual(KINDS.toSorted());
});

test.each(["probes", "checks", "why"])("src/%s has a folder for each subject", (layer) => {
  const folders = fs
    .readdirSync(`src/${layer}`, { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && entry.name !== "changes");
  expect(folders.map(({ name }) => name)).toEqual(["machine", "network", "services", "storage", "upkeep"]);
});
