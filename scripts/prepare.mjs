// Builds the bundle after `npm install`, before `npm pack`, and when the package is installed from git.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";

// npm leaves the dev dependencies out of a global install from git.
if (!existsSync("node_modules/esbuild")) {
  const flags = ["--global=false", "--prefix", ".", "--include=dev", "--ignore-scripts", "--dry-run=false"];
  execFileSync("npm", ["install", ...flags], { stdio: ["ignore", 2, 2] });
}
execFileSync(process.execPath, ["scripts/build.mjs"], { stdio: "inherit" });
