// Packs the standalone program for x86-64 as an RPM package.
import { execFileSync } from "node:child_process";
import path from "node:path";
import { read, release, sharedFiles, template, withTree } from "./package-contents.mjs";

const LICENCES = "usr/share/licenses/sysstatus";

/** The spec's lines for a path: itself, and the directories above it that are ours alone. */
function fileLines(name) {
  const parent = path.dirname(name);
  const above = parent.includes("sysstatus")
    ? fileLines(parent).map((line) => line.replace(/^.*? ?\//, "%dir /"))
    : [];
  // With missingok, an upgrade does not bring back a config that was removed.
  if (name.endsWith("/config.jsonc") && name.startsWith("etc/"))
    return [...above, `%config(noreplace,missingok) /${name}`];
  return [...above, `${name.startsWith(`${LICENCES}/`) ? "%license " : ""}/${name}`];
}

export function buildRpm(target, { programFiles, notices }, revision = 1) {
  const files = {
    ...programFiles,
    ...sharedFiles("site-functions"),
    [`${LICENCES}/LICENSE`]: read("LICENSE"),
    [`${LICENCES}/THIRD-PARTY`]: `${template("bun-licence", { lgpl: "https://www.gnu.org/licenses/old-licenses/lgpl-2.0.html" })}\n${notices}`,
  };
  const [weekday, day, month, year] = release.time.toUTCString().split(/,? /);
  const spec = template("rpm/sysstatus.spec", {
    cpuCheck: template("cpu-check.sh", { instead: "the npm package of sysstatus, which runs on Node.js" }),
    revision,
    date: `${weekday} ${month} ${day} ${year}`,
    files: [...new Set(Object.keys(files).flatMap(fileLines))].join("\n"),
  });
  withTree(target, files, (tree) =>
    withTree(target, { "sysstatus.spec": spec }, (top) => {
      const macros = {
        tree,
        _topdir: top,
        _rpmdir: path.dirname(target),
        _rpmfilename: path.basename(target),
      };
      const defines = Object.entries(macros).flatMap(([name, value]) => ["--define", `${name} ${value}`]);
      execFileSync("rpmbuild", [
        "-bb",
        "--quiet",
        "--target",
        "x86_64-linux",
        ...defines,
        `${top}/sysstatus.spec`,
      ]);
    }),
  );
}
