// Installs the packages with the real dpkg, apt and rpm, on a test host that has Node.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { standaloneFiles } from "../../scripts/package-contents.mjs";
import { buildRpm } from "../../scripts/rpm.mjs";
import { buildPackages, copyDebIn } from "../on-host/boot.ts";
import {
  attempt,
  banners,
  CONFIG,
  copyIn,
  HOOK,
  IDLE,
  login,
  plain,
  put,
  sh,
  testhost,
  timerState,
} from "../on-host/host.ts";

const SNIPPET = "/etc/profile.d/sysstatus.sh";
const HISTORY = "/var/lib/sysstatus/disk-history.json";
const SAMPLE = [Math.floor(Date.now() / 1000) - 7200, 12345];
/** Invented, after QEMU's qemu64. */
const OLD_CPU = "processor\t: 0\nflags\t\t: fpu cx8 cmov mmx fxsr sse sse2 syscall nx lm pni cx16 lahf_lm\n";

const built = {};
beforeAll(() => {
  const [amd64, all, rpm, program] = buildPackages(["amd64", "all", "rpm", "program"]);
  Object.assign(built, { all: path.basename(all), rpm, program });
  testhost("start", "bookworm");
  copyDebIn(amd64, "/root/amd64.deb");
  copyDebIn(all, "/root/all.deb");
  copyIn(rpm, "/root");
  put("/root/cpuinfo", OLD_CPU);
  // The host's Node is mounted into it, so dpkg must be told of it.
  put("/root/node/DEBIAN/control", `Package: nodejs\nVersion: ${process.versions.node}\nArchitecture: all\n`);
  sh("cd /root; mv *.rpm sysstatus.rpm; dpkg-deb --build node; dpkg --install node.deb");
});
afterAll(() => testhost("stop"));

const onOldCpu = (command) =>
  attempt(`unshare --mount sh -c 'mount --bind /root/cpuinfo /proc/cpuinfo && ${command}'`);
const traces = () => sh("find /etc /usr /run -name '*sysstatus*' -not -path '/run/systemd/*'");
const cleanUp = (remove) =>
  sh(`systemctl reset-failed; ${IDLE}; ${remove}; rm -rf /etc/sysstatus /var/lib/sysstatus*`);

function storeThings() {
  sh("systemctl start sysstatus-sample.service");
  put(CONFIG, { storage: { mounts: ["/"] } });
  put(HISTORY, { version: 1, mounts: { "/": [SAMPLE] } }, "600");
  sh("systemd-run --unit backup --wait false || true; sysstatus snooze backup 3d");
}

function expectThingsKept() {
  expect(plain(login()).match(/^(?:General|Storage):/gm)).toEqual(["Storage:"]);
  sh("systemctl start sysstatus-sample.service");
  expect(JSON.parse(sh(`cat ${HISTORY}`)).mounts["/"]).toEqual([SAMPLE, expect.anything()]);
  expect(sh("sysstatus snooze --list")).toContain("backup");
  expect(timerState()).toBe("enabled\nactive\n");
}

describe("the .deb packages", () => {
  beforeEach(() => () => cleanUp("dpkg --purge sysstatus"));

  test("the standalone one refuses an old CPU and names the one for Node, which works there", () => {
    const refusal = onOldCpu("dpkg --install /root/amd64.deb");
    expect(refusal).toMatchObject({ code: 1, stderr: expect.stringContaining(built.all) });
    expect(refusal.stderr).toContain("lacks: ssse3 sse4_1 sse4_2 popcnt\n");
    expect(traces()).toBe("");

    expect(onOldCpu("dpkg --install /root/all.deb").code).toBe(0);
    expect(onOldCpu("dpkg --install /root/amd64.deb").code).toBe(1);
    expect(banners(login())).toBe(1);
    expect(sh("sysstatus install; sysstatus doctor")).toContain(`Unchanged  ${HOOK}`);
    expect(sh("dpkg --verify sysstatus; find /etc/systemd/system -name 'sysstatus*' -type f")).toBe("");
    sh(`${IDLE}; dpkg --purge sysstatus`);
    expect(traces()).toBe("");
  });

  test("changing between them keeps the config, the history, the snoozes and --replace-stock", () => {
    const stockMode = () => sh("stat --format %a /etc/update-motd.d/10-uname");
    sh("dpkg --install /root/amd64.deb; sysstatus install --replace-stock");
    storeThings();
    for (const architecture of ["all", "amd64"]) {
      sh(`apt-get install --yes /root/${architecture}.deb </dev/null`);
      // One entry, so there is no old package whose purge would take the state.
      expect(sh("dpkg-query --show --showformat '${Architecture}' 'sysstatus*'")).toBe(architecture);
      expectThingsKept();
      expect(stockMode()).toBe("644\n");
    }
    sh(`${IDLE}; dpkg --purge sysstatus`);
    expect(stockMode()).toBe("755\n");
    expect(sh("find /var/lib -name '*sysstatus*' -not -path '*/systemd/timers/*'")).toBe("");
  });
});

describe("the .rpm", () => {
  // On Debian, rpm's database knows nothing of the libraries that dpkg installed.
  const rpm = (action) => `rpm --nodeps ${action} /root/sysstatus.rpm`;
  // As on RHEL and Fedora, pam_motd runs no hooks.
  beforeAll(() => sh("sed -i '/pam_motd/{/noupdate/!d}' /etc/pam.d/*; rm -r /etc/update-motd.d"));
  beforeEach(() => () => cleanUp("rpm --erase sysstatus || true"));

  test("rpmlint has nothing to say but what packaging/rpm/rpmlint.toml explains", () => {
    const args = ["--strict", "--config", "packaging/rpm/rpmlint.toml", built.rpm];
    const { status, stdout, stderr } = spawnSync("rpmlint", args, { encoding: "utf8" });
    expect(status, stdout + stderr).toBe(0);
  });

  test("it refuses an old CPU", () => {
    expect(onOldCpu(rpm("--install"))).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("npm package"),
    });
    expect(traces()).toBe("");
  });

  test("installing it shows the banner, and removing it leaves only the history", () => {
    expect(sh(rpm("--install"))).toContain(SNIPPET);
    expect(banners(login())).toBe(1);
    expect(timerState()).toBe("enabled\nactive\n");
    expect(sh("rpm --verify --nodeps sysstatus")).toBe("");
    sh(`systemctl start sysstatus-sample.service; ${IDLE}; rpm --erase sysstatus; test -s ${HISTORY}`);
    expect(traces()).toBe("");
    expect(sh("systemctl list-units --all --no-legend 'sysstatus*'")).toBe("");
  });

  test("an upgrade keeps the config, the history and the snoozes", () => {
    sh(rpm("--install"));
    storeThings();
    const scratch = fs.mkdtempSync(`${os.tmpdir()}/sysstatus-rpm-`);
    buildRpm(`${scratch}/next.rpm`, { programFiles: standaloneFiles(built.program), notices: "" }, 2);
    copyIn(`${scratch}/next.rpm`, "/root");
    fs.rmSync(scratch, { recursive: true });
    sh("rpm --nodeps --upgrade /root/next.rpm");
    expect(sh("rpm --query --queryformat '%{release}' sysstatus")).toBe("2");
    expectThingsKept();
  });

  test("it hides no config.json", () => {
    put("/etc/sysstatus/config.json", { storage: {} });
    sh(rpm("--install"));
    expect(plain(login()).match(/^(?:General|Storage):/gm)).toEqual(["Storage:"]);
  });
});
