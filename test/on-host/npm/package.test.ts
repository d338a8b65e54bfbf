import { afterAll, expect, test } from "vitest";
import { addUser, banners, HOOK, login, reset, sh } from "../host.ts";

afterAll(reset);

test("a program under a user's home is copied, so that changing it gains nothing", () => {
  const copy = "/usr/local/lib/sysstatus";
  reset();
  addUser("pi");
  const said =
    sh(`mkdir /home/pi/nvm; cp /usr/bin/node /home/pi/nvm; cp -r $(dirname $(realpath $(command -v sysstatus))) /home/pi/nvm/dist
    chown -R pi /home/pi/nvm; /home/pi/nvm/node /home/pi/nvm/dist/sysstatus.cjs install; rm -r /home/pi/nvm`);
  expect(said).toMatch(/Copied .*because \/home\/pi belongs to user/);
  expect(sh(`cat ${HOOK}`)).not.toContain("/home/pi");
  expect(sh(`find ${copy} ! -user root -o -perm /022`)).toBe("");
  expect(banners(login())).toBe(1);
  expect(sh("sysstatus uninstall")).toContain(`Removed    ${copy}`);
});

test("the package brings no dependency, and so no Bun", () => {
  expect(sh("ls $(npm root --global)/sysstatus")).not.toMatch(/node_modules|packaging/);
});
