// Packs the standalone program as a Debian package.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { loadSource, projectRoot } from "./bundle.mjs";

const DOC = "usr/share/doc/sysstatus";
const EXECUTABLE = /^(?:usr\/bin\/|etc\/update-motd\.d\/|DEBIAN\/(?:pre|post))/;

const read = (file) => fs.readFileSync(path.join(projectRoot, file));
const gzip = (content) => gzipSync(content, { level: 9 });
const output = (program, ...args) => execFileSync(program, args, { encoding: "utf8" }).trim();

function filesBelow(directory, target) {
  const names = fs.readdirSync(path.join(projectRoot, directory), { recursive: true });
  const files = names.filter((name) => fs.statSync(path.join(projectRoot, directory, name)).isFile());
  return Object.fromEntries(files.map((name) => [`${target}/${name}`, read(`${directory}/${name}`)]));
}

function template(name, values) {
  return read(`packaging/debian/${name}`)
    .toString()
    .replace(/@(\w+)@/g, (_, key) => values[key]);
}

/** Debian wants a pointer to its own copy of the Apache licence in place of the text. */
function withoutCommonLicences(notices) {
  return notices.replace(
    /Apache License\s+Version 2\.0, January 2004.*?END OF TERMS AND CONDITIONS(?:\s+APPENDIX.*?third-party archives\.)?/gs,
    "The licence's text is in /usr/share/common-licenses/Apache-2.0.",
  );
}

async function installedFiles(program, values) {
  const { hook, completions } = await loadSource("scripts/deb-contents.ts");
  return {
    "usr/bin/sysstatus": fs.readFileSync(program),
    "etc/update-motd.d/50-sysstatus": hook,
    "etc/sysstatus/config.jsonc": read("contrib/config.jsonc"),
    "usr/share/sysstatus/config.schema.json": read("config.schema.json"),
    "usr/share/man/man1/sysstatus.1.gz": gzip(read("contrib/man/sysstatus.1")),
    "usr/share/lintian/overrides/sysstatus": read("packaging/debian/lintian-overrides"),
    ...completions,
    ...Object.fromEntries(
      ["sysstatus-sample.service", "sysstatus-sample.timer"].map((name) => [
        `usr/lib/systemd/system/${name}`,
        read(`contrib/systemd/${name}`),
      ]),
    ),
    [`${DOC}/copyright`]: template("copyright", values),
    [`${DOC}/changelog.gz`]: gzip(template("changelog", values)),
    ...Object.fromEntries(
      ["README.md", "plugin-api.d.ts", "config.example.jsonc", "config.schema.json"].map((name) => [
        `${DOC}/${name}`,
        read(name),
      ]),
    ),
    ...Object.assign(
      {},
      ...["docs", "contrib/motd", "contrib/plugins/git"].map((name) => filesBelow(name, `${DOC}/${name}`)),
    ),
  };
}

function controlFiles(files, values) {
  const isConffile = (name) => name.startsWith("etc/");
  const names = Object.keys(files).sort();
  const size = Math.ceil(names.reduce((sum, name) => sum + files[name].length, 0) / 1024);
  const sumOf = (name) => `${createHash("md5").update(files[name]).digest("hex")}  ${name}\n`;
  return {
    "DEBIAN/control": template("control", { ...values, size }),
    "DEBIAN/conffiles": names.flatMap((name) => (isConffile(name) ? `/${name}\n` : [])).join(""),
    "DEBIAN/md5sums": names.flatMap((name) => (isConffile(name) ? [] : sumOf(name))).join(""),
    ...Object.fromEntries(
      ["preinst", "postinst", "prerm", "postrm"].map((name) => [`DEBIAN/${name}`, template(name, values)]),
    ),
  };
}

/** Returns the path of the package, which lies beside `program`. */
export async function buildDeb(program, notices) {
  const { DEBFULLNAME = "The sysstatus project", DEBEMAIL = "sysstatus@packages.invalid" } = process.env;
  const values = {
    version: JSON.parse(read("package.json")).version,
    architecture: output("dpkg", "--print-architecture"),
    maintainer: `${DEBFULLNAME} <${DEBEMAIL}>`,
    date: new Date(1000 * process.env.SOURCE_DATE_EPOCH || Date.now()).toUTCString().replace("GMT", "+0000"),
    config: read("contrib/config.jsonc").toString().trimEnd(),
    licence: read("LICENSE"),
    notices: withoutCommonLicences(notices),
  };
  const files = await installedFiles(program, values);
  const tree = fs.mkdtempSync(`${program}-deb-`);
  const deb = `${program}_${values.version}_${values.architecture}.deb`;
  try {
    fs.chmodSync(tree, 0o755);
    for (const [name, content] of Object.entries({ ...files, ...controlFiles(files, values) })) {
      fs.mkdirSync(path.dirname(`${tree}/${name}`), { recursive: true });
      fs.writeFileSync(`${tree}/${name}`, content, { mode: EXECUTABLE.test(name) ? 0o755 : 0o644 });
    }
    fs.mkdirSync(`${tree}/etc/sysstatus/conf.d`);
    output("dpkg-deb", "--root-owner-group", "-Zxz", "-z2", "--build", tree, deb);
  } finally {
    fs.rmSync(tree, { recursive: true });
  }
  return deb;
}
