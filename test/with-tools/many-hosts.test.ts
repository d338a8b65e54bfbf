// Follows docs/ansible.md with the real Ansible, as an admin with sudo, on two hosts.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { execa } from "execa";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { buildPackages } from "../on-host/boot.ts";
import { RELEASE } from "../on-host/host.ts";

const TESTHOST = path.resolve("scripts/testhost");
const HOSTS = ["a", "b"].map((letter) => `${process.env.TESTHOST ?? "sysstatus-test"}-${letter}`);
const [FIRST, SECOND] = HOSTS;
const DROP_INS = "/etc/sysstatus/conf.d";
// Pipelining is quicker. The reboot does without, since Ansible's terminal must not count as another user's login.
const ROLL_OUT = "ANSIBLE_PIPELINING=1 ansible-playbook roll-out.yml";
const REBOOT = "ansible-playbook reboot.yml -e reboot_retries=1 -e reboot_delay=1";
const scratch = fs.mkdtempSync(`${os.tmpdir()}/sysstatus-ansible-`);

const page = fs.readFileSync("docs/ansible.md", "utf8");
const blocks = (language) =>
  [...page.matchAll(/^```(\w+)\n(.+?)^```/gms)]
    .filter((block) => block[1] === language)
    .map((block) => block[2]);

const testhost = (host, args, input = "") => execa(TESTHOST, args, { env: { TESTHOST: host }, input });
const sh = async (host, command, input) =>
  (await testhost(host, ["exec", `set -e\n${command}`], input)).stdout;
const put = (host, file, text) => sh(host, `mkdir -p ${path.dirname(file)}; cat >${file}`, text);
const onBoth = (action) => Promise.all(HOSTS.map(action));
const bootIds = () => onBoth((host) => sh(host, "cat /proc/sys/kernel/random/boot_id"));

/** Ansible refuses a locale other than UTF-8. */
const control = (command) =>
  execa("sh", ["-c", `${command} 2>&1`], {
    cwd: scratch,
    env: { HOME: scratch, ANSIBLE_CONFIG: `${scratch}/ansible.cfg`, LC_ALL: "C.UTF-8" },
    stdin: "ignore",
    reject: false,
  });

async function play(command, exitCode) {
  const result = await control(command);
  expect(result.exitCode, result.stdout).toBe(exitCode);
  return result.stdout;
}

async function startHost(host) {
  await testhost(host, ["start", `${RELEASE}-lived-in`, "--no-node"]);
  // A timer's job that happened to be running would stop the reboot.
  await sh(
    host,
    `useradd --create-home --password '*' admin
     install -D -o admin -m 600 /dev/null /home/admin/.ssh/authorized_keys
     cat >/home/admin/.ssh/authorized_keys
     echo 'admin ALL=(ALL) NOPASSWD: ALL' | install -m 440 <(cat) /etc/sudoers.d/admin
     echo nameserver 192.0.2.53 >/etc/resolv.conf
     systemctl is-system-running --wait || true
     cd /etc/systemd/system/timers.target.wants
     systemctl disable --now *.timer postgresql postfix redis-server cron`,
    fs.readFileSync(`${scratch}/key.pub`),
  );
  // The load, the memory and the disk are those of the machine that runs the tests.
  const ignore = ["load:*", "steal:*", "pressure:*", "memory:*", "swap:*", "disk:*"];
  await put(host, `${DROP_INS}/10-test.jsonc`, JSON.stringify({ alerts: { ignore } }));
}

function writeControlFiles() {
  const [rollOut, reboot] = blocks("yaml");
  const files = {
    "roll-out.yml": rollOut,
    "reboot.yml": reboot,
    inventory: `${HOSTS.join("\n")}\n[all:vars]\nansible_python_interpreter=/usr/bin/python3\n`,
    "ansible.cfg": `[defaults]
inventory = inventory
remote_user = admin
timeout = 60
[ssh_connection]
ssh_args = -F ${scratch}/ssh_config
control_path_dir = ${scratch}
`,
    ssh_config: `ProxyCommand env TESTHOST=%h ${TESTHOST} connect
IdentityFile ${scratch}/key
IdentitiesOnly yes
UserKnownHostsFile ${scratch}/known_hosts
StrictHostKeyChecking accept-new
ControlMaster auto
ControlPersist 60s
`,
  };
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(`${scratch}/${name}`, text);
  fs.copyFileSync(buildPackages([process.arch.replace("x64", "amd64")])[0], `${scratch}/sysstatus.deb`);
  execFileSync("ssh-keygen", ["-q", "-t", "ed25519", "-N", "", "-f", `${scratch}/key`]);
}

let firstRollOut = "";
beforeAll(async () => {
  writeControlFiles();
  await onBoth(startHost);
  firstRollOut = await play(ROLL_OUT, 0);
  // The tests take the samples themselves, and faster than systemd's limit allows.
  await onBoth((host) =>
    sh(
      host,
      `cd /etc/systemd/system; mkdir sysstatus-sample.service.d
       printf '[Unit]\\nStartLimitIntervalSec=0\\n' >sysstatus-sample.service.d/test.conf
       systemctl disable --now sysstatus-sample.timer
       systemctl start sysstatus-sample.service`,
    ),
  );
});

afterAll(async () => {
  await onBoth((host) => testhost(host, ["stop"]));
  fs.rmSync(scratch, { recursive: true });
});

test("the roll-out shows the banner, and changes nothing the second time", async () => {
  expect(firstRollOut.match(/ changed=4 /g), firstRollOut).toHaveLength(2);
  expect((await testhost(SECOND, ["login"])).stdout).toContain("nginx");
  // The play would turn the timer on again, which is a change.
  await sh(FIRST, "systemctl enable --now sysstatus-sample.timer");
  onTestFinished(() => sh(FIRST, "systemctl disable --now sysstatus-sample.timer"));
  await put(SECOND, `${DROP_INS}/60-broken.jsonc`, "{\n  oops\n}");
  onTestFinished(() => sh(SECOND, `rm ${DROP_INS}/60-broken.jsonc`));

  const output = await play(ROLL_OUT, 2);
  expect(output).toMatch(new RegExp(`${FIRST} +: ok=5 +changed=0 .* failed=0`));
  expect(output).toMatch(new RegExp(`fatal: \\[${SECOND}\\].*60-broken.jsonc:2`));
});

test("one command asks every host what is wrong", async () => {
  await sh(SECOND, "systemd-run --unit backup --wait false || true");
  onTestFinished(() => sh(SECOND, "systemctl reset-failed backup"));
  const output = await play(blocks("sh")[0].trim(), 0);
  expect(output).toMatch(new RegExp(`^${FIRST} .*\\n.*: ok$`, "m"));
  expect(output).toMatch(new RegExp(`^${SECOND} .*\\n.*backup has failed`, "m"));
});

test("the rolling reboot takes a sound host, and stops at one that would not come back", async () => {
  await sh(SECOND, "systemctl disable nginx");
  onTestFinished(() => sh(SECOND, "systemctl enable nginx"));
  const before = await bootIds();
  const output = await play(REBOOT, 2);
  expect(output).toMatch(new RegExp(`${FIRST} +: ok=3 .* failed=0`));
  expect(output).toMatch(new RegExp(`fatal: \\[${SECOND}\\].*nginx would stay down`));
  expect((await bootIds()).map((id, index) => id === before[index])).toEqual([false, true]);
});

test("the rolling reboot goes no further than a host that has lost a port", async () => {
  const addPort = () =>
    sh(FIRST, "echo 'server { listen 8099; }' >/etc/nginx/conf.d/shop.conf; systemctl restart nginx");
  await addPort();
  onTestFinished(addPort);
  // A port is expected back only once three samples have seen it.
  await sh(
    FIRST,
    `rm /etc/nginx/conf.d/shop.conf
     for _ in 1 2 3; do systemctl start sysstatus-sample.service; done`,
  );
  const before = await bootIds();
  const output = await play(REBOOT, 2);
  expect(output).toMatch(new RegExp(`fatal: \\[${FIRST}\\].*port 8099 .*did not come back`));
  expect((await bootIds()).map((id, index) => id === before[index])).toEqual([false, true]);
});

test("the dead-man's switch hears of each sample that did its work, and cannot fail the unit", async () => {
  const sample = () => sh(SECOND, "systemctl start sysstatus-sample.service");
  const pings = async () => (await sh(SECOND, "cat /run/pings")).match(/GET \/ping\/web-1 /g)?.length;
  await put(SECOND, "/etc/systemd/system/sysstatus-sample.service.d/override.conf", blocks("ini")[0]);
  await put(
    SECOND,
    "/etc/sysstatus/ping.curl",
    blocks("text")[0].replace("https://switch.example", "http://127.0.0.1:8099"),
  );
  // The server logs a request before it answers.
  await sh(
    SECOND,
    `chmod 600 /etc/sysstatus/ping.curl; mkdir -p /srv/ping; touch /srv/ping/web-1; systemctl daemon-reload
     systemd-run --unit switch -p StandardError=file:/run/pings python3 -um http.server -b 127.0.0.1 -d /srv 8099
     until curl -so /dev/null 127.0.0.1:8099; do sleep 0.1; done
     systemd-run --unit backup --wait false || true`,
  );
  onTestFinished(() =>
    sh(
      SECOND,
      `rm -f ${DROP_INS}/60-* /etc/systemd/system/sysstatus-sample.service.d/override.conf; systemctl daemon-reload`,
    ),
  );
  await sample();
  expect(await pings()).toBe(1);

  for (const config of ["{ oops }", '{ "notify": { "run": "false" } }']) {
    await put(SECOND, `${DROP_INS}/60-faulty.jsonc`, config);
    await sample();
    expect(await pings(), config).toBe(1);
  }
  await sh(SECOND, `sysstatus --check; rm ${DROP_INS}/60-faulty.jsonc; systemctl reset-failed backup`);
  await sample();
  expect(await pings()).toBe(2);

  await sh(SECOND, "systemctl stop switch");
  await sample();
  expect(await sh(SECOND, "systemctl show --value -p Result sysstatus-sample.service")).toBe("success");
  expect(await sh(SECOND, "sysstatus --format line --timeout 60s")).toMatch(/: ok$/);
});
