// All inputs here are invented.

import { describe, expect, test } from "vitest";
import { withKernelLog } from "../support/kernel-log.ts";
import { explained } from "../support/why.ts";

const link = (name, state, flags) => ({
  [`/sys/class/net/${name}/operstate`]: state,
  [`/sys/class/net/${name}/flags`]: flags,
});

test.each([
  [link("eth1", "down", "0x1002"), ["eth1 has been switched off."]],
  [link("eth1", "down", "0x1003"), ["eth1 is switched on, but has no signal from the other end."]],
  [{ "/proc/net/dev": "lo: 0\nenp2s0: 0\n" }, ["eth1 does not exist.", "This host has enp2s0."]],
])("an interface says why it is down (%#)", async (files, text) => {
  expect((await explained(withKernelLog([], files).host(), "interface:eth1")).text).toEqual(text);
});

test("a bond has each link's address, state and failures", async () => {
  const machine = withKernelLog([[4, "igb eth1: NIC Link is Down"]], {
    ...link("eth1", "down", "0x1003"),
    "/proc/net/bonding/bond0": `Bonding Mode: fault-tolerance (active-backup)\nCurrently Active Slave: eth0\n
Slave Interface: eth1\nMII Status: down\nLink Failure Count: 3\nPermanent HW addr: 52:54:00:00:00:02\n`,
  });
  expect((await explained(machine.host(), "bond:bond0")).text).toEqual([
    "Its mode is fault-tolerance (active-backup), and eth0 carries the traffic.",
    "eth1 (52:54:00:00:00:02) is switched on, but has no signal from the other end; it has failed 3 times",
    "From the kernel's log:",
    "igb eth1: NIC Link is Down",
  ]);
});

describe("failed logins", () => {
  const attempt = (name, from) =>
    `${name.padEnd(8)} ssh:notty    ${from.padEnd(16)} 2026-07-15T17:00:00+00:00 - 2026-07-15T17:00:00+00:00  (00:00)\n`;
  function attacked() {
    const attempts = [
      attempt("my name is hunter2", "192.0.2.7"),
      attempt("hunter2", "192.0.2.7"),
      attempt("a b hunter2", ""),
    ];
    const machine = withKernelLog([], { "/btmp": attempts.join("") });
    return machine.program("lastb", `cat ${machine.path("/btmp")}`).host();
  }

  test("are counted by address, and no name that was tried is shown", async () => {
    const found = await explained(attacked(), "logins:failed");
    expect(found.text).toContain("2  192.0.2.7");
    expect(JSON.stringify(found)).not.toContain("hunter2");
  });

  test("honour hide_addresses", async () => {
    const found = await explained(attacked(), "logins:failed", { sessions: { hide_addresses: true } });
    expect(found.text[0]).toBe("They came from 1 address.");
    expect(JSON.stringify(found)).not.toContain("192.0.2.7");
  });
});

describe("fail2ban", () => {
  const withClient = (dump) =>
    withKernelLog([])
      .program(
        "fail2ban-client",
        `case "$*" in
          status) echo "Jail list: sshd";;
          "status sshd") printf 'File list:\\t/var/log/auth.log\\nBanned IP list:\\t192.0.2.7 192.0.2.8 2001:db8::1\\n';;
          *) ${dump};;
        esac`,
      )
      .host();

  test.each([
    [`echo "['add', 'sshd', 'auto']"`, "The config does not enable nginx."],
    [`echo "['add', 'nginx', 'auto']"`, expect.stringContaining("has not been reloaded")],
    [
      `[ "$1" = -d ] || echo 'fail2ban [9]: ERROR   Have not found any log file' >&2`,
      "Have not found any log file",
    ],
  ])("says why a jail does not run (%#)", async (dump, last) => {
    expect((await explained(withClient(dump), "jail:nginx")).text.at(-1)).toEqual(last);
  });

  test("lists the bans, and the networks that they share", async () => {
    const { text } = await explained(withClient(":"), "bans:sshd");
    expect(text).toEqual(
      expect.arrayContaining(["The jail reads /var/log/auth.log.", "2001:db8::1", "2  192.0.2.0/24"]),
    );
  });
});
