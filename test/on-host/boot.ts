import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { copyIn, RELEASE, sh, testhost } from "./host.ts";

/** Boots a host and installs the packed package on it, as an admin would. */
export default function boot() {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "sysstatus-package-"));
  execFileSync("npm", ["pack", "--silent", "--pack-destination", scratch]);
  const [name] = fs.readdirSync(scratch);
  testhost("start", RELEASE);
  copyIn(path.join(scratch, name), "/root");
  fs.rmSync(scratch, { recursive: true });
  sh(`npm install --global --offline --silent /root/${name}`);
  return () => void testhost("stop");
}
