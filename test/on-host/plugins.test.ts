import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { addUser, CONFIG, login, plain, put, reset, sh } from "./host.ts";

const PLUGINS = "/etc/sysstatus/plugins";
const LEAVES_A_MARK =
  'import fs from "node:fs"; fs.writeFileSync("/root/mark", ""); export default () => {};';
const banner = () => sh("sysstatus --width 300 --timeout 20000");

beforeAll(() => addUser("pi"));
beforeEach(() => {
  reset();
  put(CONFIG, { general_info: { rows: ["host"] } });
});
afterAll(reset);

test("an installed plugin shows at the next login, beside one that spins", () => {
  sh("sysstatus install --no-timer");
  login();
  sh("sysstatus plugin new demo");
  put(`${PLUGINS}/spin.mjs`, "for (;;);");
  put(CONFIG, { general_info: { rows: ["host"] }, timeout_ms: 3000 });
  const screen = plain(login());
  expect(screen).toMatch(/Host\.\.\.: .*\n\ndemo:\n {4}Greeting\.+: Hello/);
  expect(screen).toContain("spin: timed out");
  expect(sh("pgrep -cf '[-]-worker plugin' || true")).toBe("0\n");
});

test.each([
  ["the module", `chown pi ${PLUGINS}/p/index.mjs`, `${PLUGINS}/p/index.mjs belongs to user`],
  ["a file beside it", `install -m 666 /dev/null ${PLUGINS}/p/data.txt`, "data.txt is writable by everyone"],
  ["the directory", `chmod g+w ${PLUGINS}`, `${PLUGINS} is writable by group`],
  ["a link's target", `ln -s /home/pi ${PLUGINS}/p/lib`, "/home/pi belongs to user"],
  [
    "a module that it imports",
    `su pi -c 'touch ~/x.mjs'; echo 'import "/home/pi/x.mjs";' >>${PLUGINS}/p/index.mjs`,
    "/home/pi/x.mjs",
  ],
  [
    "a module that it imports loosely",
    `su pi -c 'touch ~/x.mjs'; echo 'if (!fs) import("/home/pi/x?v=2");' >>${PLUGINS}/p/index.mjs`,
    "/home/pi/x.mjs",
  ],
  ["the config", `chown pi ${CONFIG}`, `${CONFIG} belongs to user`],
])("root refuses a plugin if another user can change %s", (_, spoil, reason) => {
  put(`${PLUGINS}/p/plugin.json`, { name: "p" });
  put(`${PLUGINS}/p/index.mjs`, LEAVES_A_MARK);
  banner();
  sh(`rm /root/mark; ${spoil}`);
  expect(banner()).toMatch(new RegExp(`Host.*p: unavailable: refused for root: .*${reason}`, "s"));
  expect(sh("ls /root")).not.toContain("mark");
});

test("-m does not run the commands of a config that another user can change", () => {
  put(CONFIG, { command: { run: "touch /root/mark", levels: [] } }, "666");
  expect(sh("sysstatus --timeout 20000 -m '$(echo mine) {alerts.count}'")).toMatch(/^mine \d/);
  expect(sh("ls /root")).not.toContain("mark");
});

test("the git example reads a user's repository as that user", () => {
  sh(`su pi -c 'rm -rf ~/app; git init -q -b live ~/app; cd ~/app; echo 1 >file; git add file
    git -c user.name=Deploy -c user.email=d@example.org commit -qm Release
    git config filter.who.clean "id -Gn >/home/pi/who; cat"; echo "file filter=who" >.gitattributes; echo 2 >file'`);
  sh("chgrp shadow /home/pi/app");
  put(CONFIG, { layout: ["git"], plugins: { git: { path: "/home/pi/app" } } });
  sh("sysstatus plugin install git --yes");
  expect(banner()).toMatch(/Branch\.+: live\n {4}Pending\.+: 1 changed, 1 untracked/);
  expect(sh("cat /home/pi/who")).toBe("pi\n");
});
