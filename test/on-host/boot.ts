import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { attempt, copyIn, PACKAGE, RELEASE, sh, testhost } from "./host.ts";

export function installNpmPackage() {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "sysstatus-package-"));
  execFileSync("npm", ["pack", "--silent", "--pack-destination", scratch]);
  const [name] = fs.readdirSync(scratch);
  copyIn(path.join(scratch, name), "/root");
  fs.rmSync(scratch, { recursive: true });
  sh(`npm install --global --offline --silent /root/${name}`);
}

/** Builds the standalone program and the .deb, and returns their paths. */
export function buildPackages() {
  return execFileSync(process.execPath, ["scripts/package.mjs"], { encoding: "utf8" }).trim().split("\n");
}

function installDeb() {
  const [, deb] = buildPackages();
  copyIn(deb, "/root");
  sh(`mv /root/*.deb /root/sysstatus.deb; dpkg --install /root/sysstatus.deb`);
}

/** Boots a host and installs sysstatus on it, as an admin would. The host for the .deb has no Node. */
export default function boot(project) {
  testhost("start", RELEASE, ...(PACKAGE === "deb" ? ["--no-node"] : []));
  try {
    (PACKAGE === "deb" ? installDeb : installNpmPackage)();
    // The tests leave their marks on the host, so it is judged before any has run.
    project?.provide(
      "untouchedVerdict",
      attempt("sysstatus --only alerts --exit-status --pipe --timeout 60000"),
    );
  } catch (error) {
    testhost("stop");
    throw error;
  }
  return () => void testhost("stop");
}
