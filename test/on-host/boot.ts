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

/** Builds targets of scripts/package.mjs and returns their paths. With TEST_PREBUILT set, build/ is taken as it is. */
export function buildPackages(targets = ["program"]) {
  const args = ["scripts/package.mjs", ...(process.env.TEST_PREBUILT ? ["--reuse"] : []), ...targets];
  return execFileSync(process.execPath, args, { encoding: "utf8" }).trim().split("\n");
}

/** Puts a .deb on the host without its compression, which would take seconds at each install. */
export function copyDebIn(deb, target) {
  copyIn(deb, "/root/packed");
  sh(
    `cd /root/packed; dpkg-deb --raw-extract *.deb tree; dpkg-deb -Znone --build tree ${target}; rm -r /root/packed`,
  );
}

function installDeb() {
  const [deb] = buildPackages([process.arch.replace("x64", "amd64")]);
  copyDebIn(deb, "/root/sysstatus.deb");
  sh("dpkg --install /root/sysstatus.deb");
}

/** Boots a host and installs the package on it, as an admin would. The host for the .deb has no Node. */
export function startWithPackage(image) {
  testhost("start", image, ...(PACKAGE === "deb" ? ["--no-node"] : []));
  (PACKAGE === "deb" ? installDeb : installNpmPackage)();
}

export default function boot(project) {
  try {
    startWithPackage(RELEASE);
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
