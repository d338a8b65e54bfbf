// What every package holds. Contents map a path to its text or bytes, to { link }, or to DIRECTORY.
import fs from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { loadSource, projectRoot } from "./bundle.mjs";

export const DOC = "usr/share/doc/sysstatus";
export const DIRECTORY = Symbol("directory");
const EXECUTABLE = /^(?:usr\/bin\/|etc\/update-motd\.d\/|DEBIAN\/(?:pre|post))|\/sysstatus\.cjs$/;

export const read = (file) => fs.readFileSync(path.join(projectRoot, file));
export const gzip = (content) => gzipSync(content, { level: 9 });
export const isFile = (content) => typeof content === "string" || Buffer.isBuffer(content);
export const derived = await loadSource("scripts/package-derived.ts");

const { DEBFULLNAME = "The sysstatus project", DEBEMAIL = "sysstatus@packages.invalid" } = process.env;
const manifest = JSON.parse(read("package.json"));
export const release = {
  version: manifest.version,
  summary: manifest.description,
  description: read("packaging/description").toString().trimEnd(),
  maintainer: `${DEBFULLNAME} <${DEBEMAIL}>`,
  time: new Date(1000 * process.env.SOURCE_DATE_EPOCH || Date.now()),
};

/** A file of packaging/, with each @name@ filled in. */
export function template(name, values) {
  return read(`packaging/${name}`)
    .toString()
    .replace(/@(\w+)@/g, (_, key) => {
      const value = values[key] ?? release[key];
      if (value === undefined) throw new Error(`packaging/${name} wants @${key}@, which has no value`);
      return value;
    });
}

function filesBelow(directory, target) {
  const names = fs.readdirSync(path.join(projectRoot, directory), { recursive: true });
  const files = names.filter((name) => fs.statSync(path.join(projectRoot, directory, name)).isFile());
  return Object.fromEntries(files.map((name) => [`${target}/${name}`, read(`${directory}/${name}`)]));
}

export const standaloneFiles = (program) => ({ "usr/bin/sysstatus": fs.readFileSync(program) });

/** The bundle in dist/. Root runs it, so it names the packaged Node rather than the first in PATH. */
export function nodeFiles() {
  const script = derived.PACKAGED_SCRIPT.slice(1);
  const files = Object.entries(filesBelow("dist", path.dirname(script)));
  return {
    ...Object.fromEntries(files.filter(([name]) => name.endsWith(".cjs"))),
    [script]: read("dist/sysstatus.cjs").toString().replace(/^#!.*/, "#!/usr/bin/node"),
    "usr/bin/sysstatus": { link: path.relative("usr/bin", script) },
  };
}

/** All but the program. Distributions differ in where zsh looks for completions. */
export function sharedFiles(zshDirectory) {
  const { bash, zsh, fish } = derived.COMPLETIONS;
  const copies = (names, from, to) => names.map((name) => [`${to}/${name}`, read(`${from}/${name}`)]);
  return {
    "etc/sysstatus/config.jsonc": read("contrib/config.jsonc"),
    "etc/sysstatus/conf.d": DIRECTORY,
    "usr/share/sysstatus/config.schema.json": read("config.schema.json"),
    [`${DOC}/config.schema.json`]: { link: "../../sysstatus/config.schema.json" },
    "usr/share/man/man1/sysstatus.1.gz": gzip(read("contrib/man/sysstatus.1")),
    "usr/share/bash-completion/completions/sysstatus": bash(),
    [`usr/share/zsh/${zshDirectory}/_sysstatus`]: zsh(),
    "usr/share/fish/vendor_completions.d/sysstatus.fish": fish(),
    ...Object.fromEntries([
      ...copies(
        ["sysstatus-sample.service", "sysstatus-sample.timer"],
        "contrib/systemd",
        "usr/lib/systemd/system",
      ),
      ...copies(["README.md", "CHANGELOG.md", "CONTRIBUTING.md", "SECURITY.md"], ".", DOC),
      ...copies(["plugin-api.d.ts", "config.example.jsonc"], ".", DOC),
      ...["docs", "contrib/motd", "contrib/plugins/git", "contrib/prometheus"].flatMap((name) =>
        Object.entries(filesBelow(name, `${DOC}/${name}`)),
      ),
    ]),
  };
}

/** Writes the contents to a directory beside `target`, which lasts while `pack` runs. */
export function withTree(target, contents, pack) {
  const tree = fs.mkdtempSync(`${target}-`);
  try {
    fs.chmodSync(tree, 0o755);
    for (const [name, content] of Object.entries(contents)) {
      const file = path.join(tree, name);
      fs.mkdirSync(path.dirname(file), { recursive: true });
      if (content === DIRECTORY) fs.mkdirSync(file);
      else if (isFile(content))
        fs.writeFileSync(file, content, { mode: EXECUTABLE.test(name) ? 0o755 : 0o644 });
      else fs.symlinkSync(content.link, file);
    }
    pack(tree);
  } finally {
    fs.rmSync(tree, { recursive: true });
  }
}
