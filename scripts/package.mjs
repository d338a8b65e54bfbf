// Builds packages into build/, and prints their paths. With no target it builds them all, and SHA256SUMS.
//   package.mjs [--reuse] [program|amd64|arm64|all|rpm]...
// --reuse leaves a file that is there already as it is.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { projectRoot } from "./bundle.mjs";
import { buildDeb } from "./deb.mjs";
import { thirdPartyNotices } from "./notices.mjs";
import { nodeFiles, read, release, standaloneFiles } from "./package-contents.mjs";
import { buildRpm } from "./rpm.mjs";
import { buildStandalone } from "./standalone.mjs";

const BUILD = path.join(projectRoot, "build");
const compiled = new Map();

function standalone(cpu) {
  const program = path.join(BUILD, cpu === process.arch ? "sysstatus" : `sysstatus-${cpu}`);
  if (!compiled.has(cpu)) compiled.set(cpu, thirdPartyNotices(buildStandalone(program, cpu)));
  return { programFiles: standaloneFiles(program), notices: compiled.get(cpu) };
}

function onNode() {
  execFileSync(process.execPath, [path.join(projectRoot, "scripts/build.mjs")]);
  return { programFiles: nodeFiles(), notices: read("dist/THIRD-PARTY-LICENSES.txt").toString() };
}

const deb = (architecture, program) => ({
  name: `sysstatus_${release.version}_${architecture}.deb`,
  packer: "dpkg-deb",
  build: (file) => buildDeb(file, architecture, program()),
});

const TARGETS = {
  program: { name: "sysstatus", build: () => standalone(process.arch) },
  amd64: deb("amd64", () => standalone("x64")),
  arm64: deb("arm64", () => standalone("arm64")),
  all: deb("all", onNode),
  rpm: {
    name: `sysstatus-${release.version}-1.x86_64.rpm`,
    packer: "rpmbuild",
    build: (file) => buildRpm(file, standalone("x64")),
  },
};

const { values, positionals } = parseArgs({
  options: { reuse: { type: "boolean" } },
  allowPositionals: true,
});
const wanted = positionals.length > 0 ? positionals : Object.keys(TARGETS);

function refuse(reason) {
  console.error(`${reason}. Name the targets to build, of: ${Object.keys(TARGETS).join(", ")}.`);
  process.exit(2);
}

for (const target of wanted) {
  if (!Object.hasOwn(TARGETS, target)) refuse(`There is no target "${target}"`);
  const { packer } = TARGETS[target];
  if (packer && spawnSync(packer, ["--version"]).error)
    refuse(`"${target}" needs ${packer}, which is not installed`);
}

process.umask(0o022);
fs.mkdirSync(BUILD, { recursive: true });
const sums = path.join(BUILD, "SHA256SUMS");
for (const target of wanted) {
  const file = path.join(BUILD, TARGETS[target].name);
  if (!values.reuse || !fs.existsSync(file)) {
    fs.rmSync(sums, { force: true });
    TARGETS[target].build(file);
  }
  console.log(file);
}
if (positionals.length === 0) {
  const packages = Object.values(TARGETS).flatMap((target) =>
    target === TARGETS.program ? [] : target.name,
  );
  fs.writeFileSync(sums, execFileSync("sha256sum", packages, { cwd: BUILD }));
  console.log(sums);
}
