import { expect, test } from "vitest";
import { chooseRoute } from "../../src/install/route.ts";
import { Machine } from "../support/machine.ts";

// The stacks are invented, after the lines that each distribution is known to ship.
const PAM = "/etc/pam.d/sshd";
const FILES = "session optional pam_motd.so\n";
const DYNAMIC = "session optional pam_motd.so motd=/run/motd.dynamic";
const STATIC = "session optional pam_motd.so noupdate";
const DEBIAN = {
  "/etc/os-release": "ID=debian",
  "/etc/ssh/sshd_config": "UsePAM yes",
  "/etc/update-motd.d/10-uname": "",
  "/run/systemd/system/unit": "",
  [PAM]: `${DYNAMIC}\n${STATIC}`,
};

test.each([
  ["Debian", {}, "hook", "hook"],
  ["a relative of Ubuntu", { "/etc/os-release": 'ID=pop\nID_LIKE="ubuntu debian"' }, "hook", "hook"],
  ["no sshd", { "/etc/ssh/sshd_config": null, [PAM]: null, "/etc/pam.d/login": DYNAMIC }, "hook", "hook"],
  [
    "a continued line",
    { [PAM]: "-session [default=1 ignore=ok] /lib/pam_motd.so \\\n motd=/var/run/motd.dynamic" },
    "hook",
    "hook",
  ],
  ["noupdate", { [PAM]: `${DYNAMIC} noupdate\n${STATIC}` }, "profile", "file"],
  ["a line commented out", { [PAM]: `#${DYNAMIC}\n${STATIC}` }, "profile", "file"],
  ["Amazon Linux", { "/etc/os-release": "ID=amzn\nID_LIKE=fedora", [PAM]: FILES }, "profile", "file"],
  ["Debian's lines on Fedora", { "/etc/os-release": "ID=fedora" }, "profile", "file"],
  [
    "openSUSE",
    {
      "/etc/os-release": "ID=opensuse-tumbleweed",
      "/etc/ssh/sshd_config": null,
      "/usr/etc/ssh/sshd_config": "UsePAM yes",
      [PAM]: null,
      "/usr/lib/pam.d/sshd": "session include postlogin",
      "/usr/lib/pam.d/postlogin": FILES,
    },
    "profile",
    "file",
  ],
  ["one file only", { [PAM]: `${STATIC} motd=/etc/motd` }, "profile", /no pam_motd in .* prints/],
  ["another directory", { [PAM]: `${STATIC} motd_dir=/etc/motd.d` }, "profile", /no pam_motd in .* prints/],
  ["a stack that includes itself", { [PAM]: "@include sshd" }, "profile", /no pam_motd/],
  ["UsePAM no", { "/etc/ssh/sshd_config": "UsePAM no" }, "profile", /UsePAM off/],
  [
    "Alpine",
    { "/etc/os-release": "ID=alpine", [PAM]: null, "/run/systemd/system/unit": null },
    "profile",
    /needs systemd/,
  ],
])("the route for %s", (_, changed, plain, refreshed) => {
  const files = Object.entries({ ...DEBIAN, ...changed }).filter(([, text]) => text !== null);
  const host = new Machine(Object.fromEntries(files)).host();
  expect(chooseRoute(host, false, false).name).toBe(plain);
  if (typeof refreshed === "string") expect(chooseRoute(host, false, true).name).toBe(refreshed);
  else expect(() => chooseRoute(host, false, true)).toThrow(refreshed);
});
