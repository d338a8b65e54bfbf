import { beforeAll, expect, test } from "vitest";
import { addUser } from "../on-host/host.ts";
import { attempt, put, sample, sh, useLivedInHost } from "./host.ts";

useLivedInHost();
beforeAll(() => {
  addUser("ana");
  put("/etc/sudoers.d/ana", "ana ALL=(ALL) NOPASSWD: ALL\n");
});

const tmux = (words) => sh(`tmux -u -L screen ${words}`);
const screen = () => tmux("capture-pane -p");

async function logIn() {
  sh("rm -f /run/sysstatus/banner*");
  tmux("new-session -d -x 80 -y 24 ssh -o StrictHostKeyChecking=no ana@127.0.0.1 \\; set status off");
  await expect.poll(screen, { timeout: 20_000 }).toMatch(/^ana@.*\$/m);
  return screen();
}

const fail = (names) => sh(`for name in ${names}; do systemd-run --wait -u $name false || true; done`);

test("three alerts and a new root account are on the screen at the prompt", async () => {
  sh("useradd -o -u 0 -g 0 toor");
  fail("alpha beta gamma");
  sample(1);
  const seen = await logIn();
  tmux("kill-server");
  expect(seen).toMatch(/toor.*\nNeeds attention \(sudo sysstatus why\):\n.*NO WARRANTY/s);
  for (const name of ["alpha", "beta", "gamma"]) expect(seen).toContain(`✖ ${name} has failed`);
});

test("with many alerts the worst stays, and its next command can be pasted", async () => {
  fail("$(seq -f job%g 12)");
  const seen = await logIn();
  tmux("kill-server");
  expect(seen).toMatch(/^Needs attention \(sudo sysstatus why\):\n {4}✖ /m);
  const asAna = (command) => sh(`runuser -l ana -c '${command}'`);
  const [, next] = /Next: (.*)/.exec(asAna("sudo sysstatus why alpha"));
  expect(asAna(next)).toContain("alpha.service: Failed");
});

test("a ~ in the system's checks alarms root alone", () => {
  put("/etc/sysstatus/conf.d/backup.jsonc", { checks: { Database: { file: "~/db.tar" } } });
  const found = (prefix) => JSON.parse(sh(`${prefix} 'sysstatus --json'`)).alerts.map(({ id }) => id);
  expect(found("sh -c")).toContain("check:Database");
  sh("touch /root/db.tar");
  expect(found("runuser -l ana -c")).not.toContain("check:Database");
});

test("root's --default-config writes its file, and warns of what that hides", () => {
  put("/etc/sysstatus/conf.d/empty.jsonc", "{}");
  const { code, stdout } = attempt(
    "sysstatus --default-config 2>&1 && rm /root/.config/sysstatus/config.json",
  );
  expect(code).toBe(0);
  expect(stdout).toMatch(/warning: \S+ hides \/etc\/sysstatus\/.* from all logins/);
});
