// Makes the pictures in docs/ from real output, on a test host that is given some trouble. Needs root.
import { mkdirSync, writeFileSync } from "node:fs";
import { loadSource, projectRoot } from "./bundle.mjs";
import { terminalSvg } from "./terminal-svg.mjs";

process.chdir(projectRoot);
process.env.TESTHOST ??= "sysstatus-pictures";
const { default: boot } = await loadSource("test/on-host/boot.ts");
const { addUser, login, mountImage, put, sh } = await loadSource("test/on-host/host.ts");

const save = (name, output) => writeFileSync(`docs/pictures/${name}.svg`, terminalSvg(output));
mkdirSync("docs/pictures", { recursive: true });

const stop = boot();
try {
  sh("echo web-1 >/etc/hostname; hostnamectl set-hostname web-1");
  mountImage("xfs", "/srv", "1G");
  sh("fallocate --length 880M /srv/uploads");
  put("/etc/systemd/system/backup.service", "[Service]\nType=oneshot\nExecStart=/bin/false\n");
  sh("systemctl daemon-reload; systemctl start backup || true");
  addUser("pi");
  sh("systemd-run --quiet ssh -tt pi@127.0.0.1 sleep 600; ssh -tt 127.0.0.1 sleep 3 2>/dev/null");

  const config = JSON.parse(sh("sysstatus --print-config"));
  sh("touch /run/reboot-required; ip link add eth0 type veth; ip address add 192.0.2.10/24 dev eth0");
  sh("ip link set eth0 up; ip link set veth0 up");
  put("/etc/sysstatus/config.jsonc", { ...config, services: { ssh: {}, backup: {}, "apt-daily": {} } });
  sh("sysstatus install; chmod -x /etc/update-motd.d/10-uname");
  login();
  save("banner", sh("cat /run/motd.dynamic"));
  for (const preset of ["compact", "fetch", "ascii"])
    save(preset, sh(`sysstatus --motd --timeout 20000 --preset ${preset}`));
} finally {
  stop();
}
