import fs from "node:fs";
import { expect, test } from "vitest";
import { diagnoseConfig } from "../../src/cli/diagnose-config.ts";
import { diagnoseSection } from "../../src/cli/diagnose-sources.ts";
import { Problems } from "../../src/config/problems.ts";
import { RUNNING, startSystemd } from "../support/bus.ts";
import { HEALTHY, Machine } from "../support/machine.ts";

const HOOK = "/etc/update-motd.d/50-sysstatus";
const PAM = "/etc/pam.d/sshd";
const MOTD_LINE = "session optional pam_motd.so motd=/run/motd.dynamic\n";

async function doctor(damage = () => {}, systemd = {}) {
  const machine = new Machine({
    ...HEALTHY,
    "/etc/ssh/sshd_config": "Include /etc/ssh/sshd_config.d/*.conf\n#UsePAM no\nUsePAM yes\n",
    [PAM]: "@include common-session\nsession optional pam_motd.so noupdate\n",
    "/etc/pam.d/common-session": MOTD_LINE,
  });
  machine
    .config({ general_info: {} }, "/etc/sysstatus/config.jsonc")
    .program("last", "echo last from util-linux 2.38.1");
  fs.writeFileSync(machine.place(HOOK), "#!/bin/sh\nset -- '/bin/sh' # the program\n", { mode: 0o755 });
  await startSystemd(machine, { "system.slice": { ...RUNNING, memory: 1 } }, systemd);
  damage(machine);
  const { code, stdout } = await machine.run(["doctor"]);
  return { code, text: stdout.replaceAll(machine.root, "") };
}

test("a sound set-up passes, and names the config, last and each section's time", async () => {
  const { code, text } = await doctor();
  expect([code, text.includes("✖")]).toEqual([0, false]);
  expect(text).toMatch(
    /logins use \/etc\/sysstatus\/config\.jsonc.*accounts the memory.*last is util-linux 2\.38\.1.*general info took \d+ ms/s,
  );
});

const write = (files) => (machine) => machine.write(files);

test.each([
  [1, "is not set up for logins", "sudo sysstatus install", write({ [HOOK]: null })],
  [1, "because of a dot", "sudo sysstatus install", (m) => fs.renameSync(m.path(HOOK), m.path(`${HOOK}.sh`))],
  [1, "is not executable", `sudo chmod 755 ${HOOK}`, (m) => fs.chmodSync(m.path(HOOK), 0o644)],
  [
    1,
    "/gone/node, which is gone",
    "sudo sysstatus install",
    (m) => fs.writeFileSync(m.path(HOOK), "#!/bin/sh\nset -- '/gone/node' # the program\n"),
  ],
  [1, "UsePAM off", "sshd_config.d/cloud.conf", write({ "/etc/ssh/sshd_config.d/cloud.conf": "usepam=no" })],
  [1, "pam_motd does not print", MOTD_LINE.trim(), write({ [PAM]: `#${MOTD_LINE}` })],
  [1, "noupdate", MOTD_LINE.trim(), write({ [PAM]: MOTD_LINE.replace("\n", " noupdate") })],
  [1, ".hushlogin hides", "rm /home/.hushlogin", write({ "/home/.hushlogin": "" })],
  [1, "config.jsonc:1:2: expected", "sysstatus --check", write({ "/etc/sysstatus/config.jsonc": "{" })],
  [
    1,
    "leads to /gone.jsonc, which does not exist",
    "link",
    (m) => m.link("/etc/sysstatus/config.jsonc", "/gone.jsonc"),
  ],
  [
    1,
    "/etc/sysstatus leads to /gone,",
    "link",
    (m) => {
      fs.rmSync(m.path("/etc/sysstatus"), { recursive: true });
      m.link("/etc/sysstatus", "/gone");
    },
  ],
  [
    1,
    "is a directory",
    "ls -ld",
    (m) => m.write({ "/etc/sysstatus/config.jsonc": null }).directories("/etc/sysstatus/config.jsonc"),
  ],
  [0, "twice, by two pam_motd lines", "once", write({ [PAM]: MOTD_LINE.repeat(2) })],
  [
    0,
    `twice or more, by ${HOOK} and /home/.bashrc`,
    "all but one",
    write({ "/home/.bashrc": "sysstatus --motd\n" }),
  ],
  [0, "is not the one that logins use", "/etc/sysstatus", (m) => m.config({})],
  [0, "sysstatus.timer is stopped", "enable --now", write({ "/etc/systemd/system/sysstatus.timer": "" })],
  [0, "there is no system bus", "dbus", write({ "/run/dbus/system_bus_socket": null })],
  [0, "there is no last", "wtmpdb", write({ "/bin/last": null })],
])("exit %d: %s", async (expectedCode, finding, fix, damage) => {
  const { code, text } = await doctor(damage);
  const lines = text.split("\n");
  const at = lines.findIndex((line) => line.includes(finding));
  expect([code, lines[at]?.[2], lines[at + 1]]).toEqual([
    expectedCode,
    expectedCode ? "✖" : "!",
    expect.stringContaining(fix),
  ]);
});

test("it explains DefaultMemoryAccounting", async () => {
  expect((await doctor(undefined, { accounting: false })).text).toContain(
    "Fix: set DefaultMemoryAccounting=yes",
  );
});

test("a config that may not be read needs chmod, not an editor", () => {
  const problems = new Problems();
  problems.add("error", { offset: 0, length: 0 }, "cannot read the config: permission denied");
  expect(
    diagnoseConfig({ files: [{ path: "/etc/my config", source: null, start: 0 }], problems }),
  ).toMatchObject([{ level: "problem", fix: expect.stringContaining("sudo chmod a+r '/etc/my config'") }]);
});

test.each([
  ["being checked in the background", "ok", "updates is being checked in the background"],
  ["cannot be cached: read-only file system", "warning", "updates cannot be cached: read-only file system"],
])("a section without a result: %s", (reason, level, text) => {
  const result = { section: "updates", status: "timeout", cause: "pending", reason, milliseconds: 1 };
  expect(diagnoseSection(result)).toMatchObject({ level, text });
});
