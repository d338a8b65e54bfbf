import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { execa } from "execa";
import { buildPackages } from "../on-host/boot.ts";

/** Emulation is about twenty times slower than the machine under it. */
export const AMPLE_TIME = "--timeout 600000";
const PACKAGE = "/usr/lib/node_modules/sysstatus";

/** Two files run at a time, each on a machine of its own. */
const env = { TESTVM: `${process.env.TESTVM ?? "sysstatus-test"}-${process.env.VITEST_POOL_ID}` };

export function testvm(...args) {
  return execa("scripts/testvm", args, { env });
}

export function attempt(command) {
  return execa("scripts/testvm", ["exec", command], { env, reject: false, stripFinalNewline: false });
}

/** Runs a command in the machine, as root. Throws if any part of it fails. */
export async function sh(command) {
  return (await testvm("exec", `set -e\n${command}`)).stdout;
}

async function copyNpmPackage() {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "sysstatus-package-"));
  const { stdout: name } = await execa("npm", ["pack", "--silent", "--pack-destination", scratch]);
  await testvm("copy", path.join(scratch, name), "/root");
  fs.rmSync(scratch, { recursive: true });
  await testvm("copy", fs.realpathSync(process.execPath), "/usr/bin");
  await sh(`mkdir -p ${PACKAGE}
    tar --no-same-owner --strip-components=1 -C ${PACKAGE} -xf /root/${name}
    ln -s ${PACKAGE}/dist/sysstatus.cjs /usr/bin/sysstatus`);
}

/** It starts far sooner than Node under emulation. */
export async function copyStandalone() {
  await testvm("copy", buildPackages()[0], "/usr/bin");
}

/** Installs the program with its hook and units. The timer is held back, so that tests decide when it samples. */
export async function install(copyProgram = copyNpmPackage) {
  await copyProgram();
  await sh(`mkdir -p /etc/update-motd.d /etc/systemd/system/sysstatus-sample.timer.d
    printf '[Unit]\\nConditionPathExists=/never\\n' >/etc/systemd/system/sysstatus-sample.timer.d/hold.conf
    sysstatus install`);
}

export async function report(config = null) {
  const source = config === null ? "" : `-c - <<<'${JSON.stringify(config)}'`;
  return JSON.parse(await sh(`sysstatus --json ${AMPLE_TIME} ${source}`));
}

/** The report after a pass of the timer's own unit, so that its hardening is tested too. */
export async function sampledReport() {
  // A pass renews only what is due, and no test can wait for that.
  await sh("rm -f /run/sysstatus/cache/section-*");
  // On a slow machine a pass can reach its time limit, and the next one does the rest.
  for (let passes = 1; ; passes++) {
    await attempt(
      "systemctl start sysstatus-sample.service || systemctl reset-failed sysstatus-sample.service",
    );
    const sampled = await report();
    if (sampled.unchecked.length === 0 || passes === 4) return sampled;
  }
}

export function alertsOf({ alerts }) {
  return alerts.map(({ severity, message }) => `${severity}: ${message}`);
}

/** The evidence of `sysstatus why`, as text, by the alert's id. */
export async function why(id = "") {
  const { alerts } = JSON.parse(await sh(`sysstatus why ${id} --json ${AMPLE_TIME}`));
  const lineOf = ({ figure, text }) => (figure ? `${figure} ${text}` : text);
  return Object.fromEntries(
    alerts.map(({ id, evidence, incomplete }) => [id, [...evidence.map(lineOf), ...incomplete].join("\n")]),
  );
}
