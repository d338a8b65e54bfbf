import { execFileSync, spawnSync } from "node:child_process";

export const RELEASE = process.env.TESTHOST_RELEASE ?? "bookworm";
export const PACKAGE = process.env.TESTHOST_PACKAGE ?? "npm";
export const HOOK = "/etc/update-motd.d/50-sysstatus";
export const CONFIG = "/etc/sysstatus/config.jsonc";
/** A command that waits for the background workers to end. */
export const IDLE = "while pgrep -f '[-]-worker' >/dev/null; do sleep 0.1; done";

export function testhost(...args) {
  return execFileSync("scripts/testhost", args, { encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
}

export function attempt(command, input = "") {
  const { status, stdout, stderr } = spawnSync("scripts/testhost", ["exec", command], {
    encoding: "utf8",
    input,
    timeout: 100_000,
  });
  return { code: status, stdout, stderr };
}

/** Runs a command on the host, as root. Throws if any part of it fails. */
export function sh(command, input) {
  const { code, stdout, stderr } = attempt(`set -e\n${command}`, input);
  if (code !== 0) throw new Error(`exit ${code} from: ${command}\n${stdout}${stderr}`);
  return stdout;
}

export function copyIn(source, directory) {
  testhost("copy", source, directory);
}

export function put(path, content, mode = "644") {
  const text = typeof content === "string" ? content : JSON.stringify(content);
  sh(`mkdir -p "$(dirname ${path})"; cat >${path}; chmod ${mode} ${path}`, text);
}

export function plain(text) {
  return text.replace(/\x1b\[[\d;]*m/g, "");
}

export function banners(screen) {
  return plain(screen).match(/^General:/gm)?.length ?? 0;
}

/** What a person sees on logging in over SSH. */
export function login() {
  return testhost("login").replaceAll("\r", "");
}

export function report(config, flags = "") {
  return JSON.parse(sh(`sysstatus -c - --json --timeout 20000 ${flags}`, JSON.stringify(config)));
}

export function dataOf(section, options = {}) {
  const [result] = report({ [section]: options }).sections;
  if (result.status !== "ok") throw new Error(`${section}: ${result.reason}`);
  return result.data;
}

export function timerState() {
  return attempt("systemctl is-enabled sysstatus-sample.timer; systemctl is-active sysstatus-sample.timer")
    .stdout;
}

export function addUser(name) {
  sh(`id ${name} >/dev/null 2>&1 && exit
      useradd --create-home --shell /bin/bash --password '*' ${name}
      install -D -o ${name} ~/.ssh/authorized_keys -m 600 /home/${name}/.ssh/authorized_keys`);
}

/** Takes the host back to having the package, and no banner or config. */
export function reset() {
  sh("sysstatus uninstall; rm -rf /etc/sysstatus /root/.config/sysstatus");
}

/** Mounts a new filesystem from a sparse image. The container has no loop devices until it is given some. */
export function mountImage(type, mountPoint, size = "400M") {
  const image = `/var/tmp/${mountPoint.replaceAll("/", "-")}.img`;
  sh(`[ -e /dev/loop-control ] || mknod /dev/loop-control c 10 237
      for n in $(seq 0 63); do [ -e /dev/loop$n ] || mknod /dev/loop$n b 7 $n; done
      rm -f '${image}'; truncate --size ${size} '${image}'; mkfs.${type} -q '${image}' >/dev/null
      mkdir -p '${mountPoint}'; mount -o loop '${image}' '${mountPoint}'`);
}
