import { afterAll, beforeEach, expect, test } from "vitest";
import { addUser, attempt, CONFIG, login, plain, put, reset, sh } from "./host.ts";

beforeEach(reset);
afterAll(reset);

test("every field has a meaning, and none is unknown on a real host", () => {
  const fields = JSON.parse(sh("sysstatus --list-fields --json --timeout 60000"));
  const values = Object.fromEntries(fields.map(({ name, value }) => [name, value]));
  expect(fields.filter(({ meaning, value }) => !meaning || value === "unknown")).toEqual([]);
  expect(values).toMatchObject({
    "os.pkgs": `${sh("dpkg -l | grep -c ^.i").trim()} (dpkg)`,
    "os.initsys": sh("systemctl --version | head -1 | cut -d' ' -f1,2").trim(),
    "system.arch": sh("uname -m").trim(),
    "user.name": "root",
    "user.de": null,
  });
});

test("a preset shows at a login", () => {
  put(CONFIG, { preset: "fetch", timeout_ms: 3000 });
  sh("sysstatus install --no-timer");
  expect(plain(login())).toMatch(/^ +\S+ +root@.*OS: Debian.*Packages: \d+ \(dpkg\)/ms);
});

test.each([
  [`chown pi ${CONFIG}`, `${CONFIG} belongs to user`],
  ["chmod g+w /etc/sysstatus", "/etc/sysstatus is writable by group"],
])("after %s root refuses the config's commands, and names the file", (damage, reason) => {
  addUser("pi");
  put(CONFIG, { layout: ["general_info", { section: "command", run: "touch /tmp/ran; echo ran" }] });
  expect(sh("sysstatus install --no-timer >/dev/null; sysstatus; rm /tmp/ran")).toMatch(/^ran$/m);
  sh(damage);
  expect(plain(login()).replace(/\s+/g, " ")).toMatch(new RegExp(`General:.*refused for root: .*${reason}`));
  expect(attempt("test -e /tmp/ran").code).toBe(1);
  expect(attempt("sysstatus --check")).toMatchObject({ code: 2, stderr: expect.stringContaining(reason) });
});
