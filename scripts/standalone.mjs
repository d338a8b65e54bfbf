// Compiles the source and Bun's runtime into one executable.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { projectRoot } from "./bundle.mjs";

const TOOLS = path.join(projectRoot, "packaging");

function installBun() {
  const bun = path.join(
    TOOLS,
    `node_modules/@oven/bun-linux-${process.arch.replace("arm64", "aarch64")}/bin/bun`,
  );
  const wanted = JSON.parse(fs.readFileSync(`${TOOLS}/package.json`, "utf8")).dependencies.bun;
  const isInstalled =
    fs.existsSync(bun) && execFileSync(bun, ["--version"], { encoding: "utf8" }).trim() === wanted;
  if (!isInstalled)
    execFileSync("npm", ["ci", "--ignore-scripts", "--silent", "--prefix", TOOLS], { stdio: "inherit" });
  return bun;
}

/** The five core sections, and the default banner. */
const USUAL_CONFIGS = [
  { general_info: {}, storage: { mounts: ["/"] }, temperature: {}, services: {}, last_login: {} },
  {},
];

/** Notes which functions a login uses, so that their code can lie side by side in the file. */
function recordOrder(program, scratch, config) {
  fs.mkdirSync(scratch);
  fs.writeFileSync(`${scratch}/config.json`, JSON.stringify(config));
  const login =
    "root     pts/0        192.0.2.1        2026-01-01T00:00:00+00:00 - 2026-01-01T01:00:00+00:00  (01:00)";
  fs.writeFileSync(`${scratch}/last`, `#!/bin/sh\necho '${login}'\n`, { mode: 0o755 });
  const env = {
    PATH: `${scratch}:${process.env.PATH}`,
    XDG_CACHE_HOME: scratch,
    BUN_BYTECODE_ORDER_OUT: `${scratch}/order`,
  };
  const onPrivateBus = 'DBUS_SYSTEM_BUS_ADDRESS=$DBUS_SESSION_BUS_ADDRESS "$@"';
  const command = [program, "--motd", "-c", `${scratch}/config.json`];
  execFileSync("dbus-run-session", ["--", "sh", "-c", onPrivateBus, "sh", ...command], {
    env,
    stdio: "pipe",
  });
  return `${scratch}/order`;
}

/** Returns the source files that went in. */
export async function buildStandalone(target) {
  const bun = installBun();
  fs.mkdirSync(path.dirname(target), { recursive: true });
  const scratch = fs.mkdtempSync(`${target}-`);
  const compile = (...orders) =>
    execFileSync(bun, [`${projectRoot}/scripts/compile.mjs`, target, ...orders], { cwd: scratch });
  try {
    compile();
    const orders = USUAL_CONFIGS.map((config, index) => recordOrder(target, `${scratch}/${index}`, config));
    return JSON.parse(compile(...orders));
  } finally {
    fs.rmSync(scratch, { recursive: true });
  }
}
