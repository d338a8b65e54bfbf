// Prepares the test host for the benchmark.
import fs from "node:fs";
import path from "node:path";
import { loadSource } from "../bundle.mjs";
import { host } from "./measure.mjs";

const { attempt, copyIn, login, put, sh, testhost, HOOK } = host;

export const HOME = "/opt/bench";
const PEERS = ["fastfetch", "rust-motd", "macchina", "pfetch", "screenfetch", "sysstatus"];
/** What makes a peer show the facts that are nearest to ours. */
const PEER_FLAGS = {
  sysstatus: `-c ${HOME}/rust.json`,
  fastfetch: "-c none -l none -s os:kernel:uptime:loadavg:memory:cpu:disk:users",
};
const RUST_CONFIG = "test/config/fixtures/rust-0.2.1.json";

const range = (count) => Array.from({ length: count }, (_, index) => index);
export const unitNames = (count) => range(count).map((index) => `bench${index}`);

/** Gives the host this many mounts and units, and writes the config that shows as many of each, and of logins. */
export function populate(count) {
  const mounts = range(count).map((index) => `/mnt/bench${index}`);
  sh(`for mount in ${mounts.join(" ")}; do mountpoint -q $mount || mount --mkdir -t tmpfs bench $mount; done
    for unit in ${unitNames(count).join(" ")}; do systemctl -q is-active $unit || systemd-run -q --unit $unit sleep 1d; done`);
  put("/etc/sysstatus/config.jsonc", {
    general_info: {},
    storage: { mounts, max_rows: count },
    temperature: {},
    services: { ...Object.fromEntries(unitNames(count).map((name) => [name, {}])), max_rows: count },
    last_login: { max_lines: count, max_rows: count },
  });
}

/** The peers on this machine's PATH that also run on the host, as commands by their names. */
function copyPeers() {
  const directories = process.env.PATH.split(":");
  const found = PEERS.flatMap(
    (name) => directories.map((each) => path.join(each, name)).find(fs.existsSync) ?? [],
  );
  const commands = found.flatMap((file) => {
    const [name, real] = [path.basename(file), fs.realpathSync(file)];
    // Rust sysstatus has our name, but not our size.
    if (name === "sysstatus" && (real.endsWith(".cjs") || fs.statSync(real).size > 50e6)) return [];
    copyIn(real, `${HOME}/peers`);
    const command = `${HOME}/peers/${path.basename(real)} ${PEER_FLAGS[name] ?? ""}`;
    if (attempt(command).code === 0) return [[name === "sysstatus" ? "Rust sysstatus" : name, { command }]];
    console.error(`${file} does not run on the test host, so it is left out`);
    return [];
  });
  return Object.fromEntries(commands);
}

/** Boots a host with both builds, and a copy of each one's hook. Returns the peers. */
export async function setUp() {
  const { installNpmPackage, buildPackages } = await loadSource("test/on-host/boot.ts");
  const [standalone] = buildPackages();
  testhost("start", "bookworm");
  installNpmPackage();
  for (const file of [standalone, "scripts/bench/facts.sh"]) copyIn(file, HOME);
  put(`${HOME}/empty.cjs`, "");
  put(`${HOME}/hung/last`, "#!/bin/sh\nexec sleep 60\n", "755");
  put(`${HOME}/default.json`, "{}");
  put(`${HOME}/rust.json`, fs.readFileSync(RUST_CONFIG, "utf8").replace(/^ *\/\/.*\n/gm, ""));
  for (let count = 0; count < 5; count++) login();
  sh(`cp /var/log/wtmp ${HOME}/wtmp; ln -s $(realpath $(command -v sysstatus)) ${HOME}/sysstatus.cjs
    sysstatus install; mv ${HOOK} ${HOME}/hook-node; ${HOME}/sysstatus install; mv ${HOOK} ${HOME}/hook-standalone; sync`);
  return copyPeers();
}
