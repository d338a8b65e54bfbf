// Packs the program as a Debian package. All have one name, so to dpkg a change between them is an upgrade.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import {
  DOC,
  derived,
  gzip,
  isFile,
  read,
  release,
  sharedFiles,
  template,
  withTree,
} from "./package-contents.mjs";

/** Debian wants a pointer to its own copy of the Apache licence in place of the text. */
function withoutCommonLicences(notices) {
  return notices.replace(
    /Apache License\s+Version 2\.0, January 2004.*?END OF TERMS AND CONDITIONS(?:\s+APPENDIX.*?third-party archives\.)?/gs,
    "The licence's text is in /usr/share/common-licenses/Apache-2.0.",
  );
}

function runtimeValues(architecture) {
  if (architecture === "all") {
    return {
      depends: `nodejs (${JSON.parse(read("package.json")).engines.node.replace(">=", ">= ")})`,
      runtime: "This build runs on Node.js, and so on any processor that Node.js supports.",
      runtimeLicence: "",
      overrides: "",
    };
  }
  return {
    depends: "libc6 (>= 2.17)",
    runtime: "The program carries its own runtime, and does not need Node.js.",
    runtimeLicence: template("bun-licence", { lgpl: "/usr/share/common-licenses/LGPL-2" }),
    overrides: read("packaging/debian/lintian-overrides-bun"),
  };
}

function controlFiles(files, values) {
  const isConffile = (name) => name.startsWith("etc/");
  const names = Object.keys(files)
    .filter((name) => isFile(files[name]))
    .sort();
  const size = Math.ceil(names.reduce((sum, name) => sum + files[name].length, 0) / 1024);
  const sumOf = (name) => `${createHash("md5").update(files[name]).digest("hex")}  ${name}\n`;
  return {
    "DEBIAN/conffiles": names.flatMap((name) => (isConffile(name) ? `/${name}\n` : [])).join(""),
    "DEBIAN/md5sums": names.flatMap((name) => (isConffile(name) ? [] : sumOf(name))).join(""),
    ...Object.fromEntries(
      ["control", "preinst", "postinst", "prerm", "postrm"].map((name) => [
        `DEBIAN/${name}`,
        template(`debian/${name}`, { ...values, size }),
      ]),
    ),
  };
}

export function buildDeb(target, architecture, { programFiles, notices }) {
  const instead = `sysstatus_${release.version}_all.deb, which runs on Node.js`;
  const values = {
    ...runtimeValues(architecture),
    architecture,
    description: release.description.replace(/^/gm, " "),
    cpuCheck: architecture === "amd64" ? template("cpu-check.sh", { instead }) : "",
    date: release.time.toUTCString().replace("GMT", "+0000"),
    config: read("contrib/config.jsonc").toString().trimEnd(),
    licence: read("LICENSE"),
    notices: withoutCommonLicences(notices),
  };
  const files = {
    ...programFiles,
    ...sharedFiles("vendor-completions"),
    "etc/update-motd.d/50-sysstatus": derived.hook,
    "usr/share/lintian/overrides/sysstatus": template("debian/lintian-overrides", values),
    [`${DOC}/copyright`]: template("debian/copyright", values),
    [`${DOC}/changelog.gz`]: gzip(template("debian/changelog", values)),
  };
  // xz takes several times as long to save a sixth, and older dpkg cannot read zstd.
  withTree(target, { ...files, ...controlFiles(files, values) }, (tree) =>
    execFileSync("dpkg-deb", ["--root-owner-group", "-Zgzip", "-z6", "--build", tree, target]),
  );
}
