import { afterAll, beforeAll, expect, test } from "vitest";
import { addUser, attempt, login, plain, put, reset, sh } from "./host.ts";

const ALERT = /✖ nightly has failed +\d+ \w+ ago, exit code 3\n/;
const asAna = (command) => attempt(`runuser -l ana -c '${command}'`);

beforeAll(() => {
  reset();
  addUser("ana");
  put("/etc/systemd/system/nightly.service", "[Service]\nType=oneshot\nExecStart=sh -c 'exit 3'\n");
  sh("systemctl reset-failed; systemctl start nightly || true; sysstatus install --refresh 1h --no-timer");
});
afterAll(() => {
  sh(`systemctl reset-failed; rm -f /etc/systemd/system/nightly.service
      rm -f /var/lib/sysstatus-public/snoozes.json ~ana/.local/state/sysstatus/snoozes.json`);
  reset();
});

test("on a 24-row terminal the verdict is still on screen at the prompt", async () => {
  sh("tmux -u -L verdict new-session -d -x 80 -y 24 ssh -o StrictHostKeyChecking=no ana@localhost");
  const screen = () => sh("tmux -u -L verdict capture-pane -p");
  await expect.poll(screen).toMatch(/^ana@.*\$/m);
  const seen = screen();
  sh("tmux -L verdict kill-server");
  expect(seen).toMatch(/^Needs attention \(sudo sysstatus why\):\n {4}✖ .*\n\nAs of .*NO WARRANTY/ms);
});

test("a command that fails before the main one is named as such", () => {
  sh("systemd-run --unit early -p ExecStartPre=/bin/false sleep 9 || true");
  const text = sh("sysstatus --only alerts --timeout 20000; systemctl reset-failed early");
  expect(text).toMatch(/early has failed +.* ago, exit code 1 in ExecStartPre\n/);
});

test("a user's snooze is that user's alone", () => {
  expect(asAna("sysstatus snooze nightly 1h").stdout).toContain("To snooze it there too, use sudo.");
  expect(asAna("sysstatus --only alerts").stdout).toContain("1 alert is snoozed");
  expect(sh("sysstatus --only alerts")).toMatch(ALERT);
  expect(asAna("sysstatus unsnooze nightly").code).toBe(0);
});

test("root's snooze holds for all from the next login, despite the stored banner and sudo's environment", () => {
  expect(plain(login())).toMatch(ALERT);
  sh("umask 077; HOME=/home/ana XDG_STATE_HOME=/root/elsewhere SUDO_USER=ana sysstatus snooze nightly");
  const screen = plain(login());
  expect(screen).toContain("1 alert is snoozed");
  expect(screen).not.toContain("nightly has failed");
  expect(asAna("sysstatus snooze --list").stdout).toContain("Snoozed by root until");
  expect(asAna("sysstatus unsnooze nightly")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("use: sudo"),
  });
  sh("sysstatus unsnooze nightly");
  expect(plain(login())).toMatch(ALERT);
});
