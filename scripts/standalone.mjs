// Compiles the source and Bun's runtime into one executable.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { projectRoot } from "./bundle.mjs";

const TOOLS = path.join(projectRoot, "packaging");

/** Bun for a CPU, as the lock file pins it. npm installs for one CPU at a time, so another's gets its own directory. */
function installBun(cpu) {
  const prefix = cpu === process.arch ? TOOLS : path.join(projectRoot, `build/bun-${cpu}`);
  const home = path.join(prefix, `node_modules/@oven/bun-linux-${cpu.replace("arm64", "aarch64")}`);
  const manifest = (directory) => JSON.parse(fs.readFileSync(`${directory}/package.json`, "utf8"));
  if (!fs.existsSync(`${home}/bin/bun`) || manifest(home).version !== manifest(TOOLS).dependencies.bun) {
    if (prefix !== TOOLS)
      for (const name of ["package.json", "package-lock.json"])
        fs.cpSync(`${TOOLS}/${name}`, `${prefix}/${name}`);
    execFileSync("npm", ["ci", "--ignore-scripts", "--silent", `--cpu=${cpu}`, "--prefix", prefix], {
      stdio: ["ignore", 2, 2],
    });
  }
  return `${home}/bin/bun`;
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
export function buildStandalone(target, cpu) {
  const bun = installBun(process.arch);
  const scratch = fs.mkdtempSync(`${target}-`);
  const compile = (file, forCpu, ...orders) =>
    execFileSync(bun, [`${projectRoot}/scripts/compile.mjs`, file, installBun(forCpu), forCpu, ...orders], {
      cwd: scratch,
    });
  try {
    const draft = `${scratch}/sysstatus`;
    compile(draft, process.arch);
    const orders = USUAL_CONFIGS.map((config, index) => recordOrder(draft, `${scratch}/${index}`, config));
    return JSON.parse(compile(target, cpu, ...orders));
  } finally {
    fs.rmSync(scratch, { recursive: true });
  }
}
