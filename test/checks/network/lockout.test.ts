import { expect, test } from "vitest";
import * as ssh from "../../../src/checks/network/ssh-at-boot.ts";
import * as sudoers from "../../../src/checks/network/sudoers.ts";
import { Absent } from "../../../src/host/errors.ts";
import { FAILED, RUNNING, startSystemd } from "../../support/bus.ts";
import { Machine } from "../../support/machine.ts";
import { sampler } from "../../support/sampled.ts";

const linked = (unit, under = "/etc") => ({
  [`${under}/systemd/system/multi-user.target.wants/${unit}`]: "",
});
const ENABLED = linked("ssh.service");
const SERVICE = { "ssh.service": RUNNING };

/** Its sshd and visudo count their runs, and fail with the words in /complaint. */
async function server(units, files) {
  const machine = new Machine({
    "/etc/ssh/sshd_config": "Include sshd_config.d/*.conf\n",
    "/etc/sudoers": "@includedir /etc/sudoers.d\n",
    "/runs": "",
    ...files,
  }).directories("/run/systemd/system");
  for (const name of ["sshd", "visudo"])
    machine.program(
      name,
      `cd ${machine.root}; echo >>runs; [ ! -e complaint ] || { cat complaint >&2; exit 1; }`,
    );
  // The tests' own user owns these programs.
  const open = machine.host.bind(machine);
  machine.host = (settings) => Object.assign(open({ uid: 0, ...settings }), { distrust: () => null });
  await startSystemd(machine, units);
  return machine;
}

async function detailsOf(check, units, files) {
  const { alerts } = await sampler(await server(units, files), check).sample();
  return alerts.map(({ detail }) => detail);
}

test.each([
  [SERVICE, {}, "ssh.service is not enabled"],
  [SERVICE, linked("ssh.service", "/run"), "ssh.service is not enabled"],
  [{ "sshd.service": RUNNING }, {}, "sshd.service is not enabled"],
  [{ ...SERVICE, "ssh.socket": RUNNING }, {}, "ssh.socket is not enabled"],
  [{ "ssh.service": { ...RUNNING, load: "masked" } }, ENABLED, "ssh.service is masked"],
  [SERVICE, { ...ENABLED, "/etc/ssh/sshd_not_to_be_run": "" }, "/etc/ssh/sshd_not_to_be_run exists"],
  [SERVICE, { ...ENABLED, "/complaint": "sshd: no hostkeys available -- exiting." }, ssh.FAILS_ITS_TEST],
])("%j with %j locks out: %s", async (units, files, detail) => {
  expect(await detailsOf(ssh, units, files)).toEqual([detail]);
});

test.each([
  ["an enabled service", SERVICE, ENABLED],
  ["an enabled socket", { ...SERVICE, "ssh.socket": RUNNING }, linked("ssh.socket")],
  [
    "a service that another pulls in",
    {
      "ssh.service": { ...RUNNING, properties: { WantedBy: ["as", ["cloud-init.service"]] } },
      "cloud-init.service": {},
      "multi-user.target": {},
      "default.target": { id: "multi-user.target" },
    },
    linked("cloud-init.service"),
  ],
  [
    "a socket before its first connection",
    { "ssh.service": {}, "ssh.socket": RUNNING },
    { ...linked("ssh.socket"), "/complaint": "Missing privilege separation directory: /run/sshd\r\n" },
  ],
  ["a service that has failed already", { "ssh.service": FAILED }, { ...ENABLED, "/complaint": "bad" }],
])("%s raises none", async (_, units, files) => expect(await detailsOf(ssh, units, files)).toEqual([]));

test("an sshd that is switched off on purpose is not checked", async () => {
  await expect(detailsOf(ssh, { "ssh.service": {} }, {})).rejects.toThrow("sshd is not in use");
});

test("what sudo only warns of is no lockout", async () => {
  const files = { "/complaint": '/etc/sudoers.d/x:1:13: unknown defaults entry "foo"\n' };
  expect(await detailsOf(sudoers, {}, files)).toEqual([]);
});

test.each([
  ["/etc/ssh/sshd_config.d/new.conf", ssh],
  ["/etc/ssh/ssh_host_rsa_key", ssh],
  ["/etc/sudoers.d/new", sudoers],
])("the test runs again only when %s changes, and its words are not kept", async (file, check) => {
  const machine = await server(SERVICE, ENABLED);
  const checked = sampler(machine, check);
  await checked.sample();
  expect((await checked.sample()).alerts).toEqual([]);
  machine.write({ [file]: "secret", "/complaint": "line 1: secret" });
  const broken = await checked.sample();
  expect(broken.alerts).toMatchObject([{ severity: "critical" }]);
  expect(JSON.stringify(broken)).not.toContain("secret");
  expect((await checked.login()).alerts).toHaveLength(1);
  expect(machine.read("/runs")).toHaveLength(2);
  machine.write({ [file]: null, "/complaint": null });
  expect((await checked.login()).alerts).toEqual([]);
});

test("a host that has only the client's /etc/ssh is not judged", async () => {
  await expect(detailsOf(ssh, {}, {})).rejects.toBeInstanceOf(Absent);
});
