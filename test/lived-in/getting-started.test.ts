// Follows docs/getting-started.md as a user with sudo. The page installs the .deb, whatever TESTHOST_PACKAGE says.

import fs from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { buildPackages, copyDebIn } from "../on-host/boot.ts";
import { addUser, testhost } from "../on-host/host.ts";
import { attempt, put, RELEASE, sh } from "./host.ts";

const page = fs.readFileSync("docs/getting-started.md", "utf8");
const [[, , install], ...blocks] = page.matchAll(/^```(\w*)\n(.*?)^```/gms);

const asUser = (commands) => sh("runuser --login ana --command 'bash -e'", commands);

/** Times, counts and the host's name differ from run to run. */
const general = (text) =>
  text
    .replace(/\w{3} \d+ \w{3} \d\d:\d\d|\d\d:\d\d:\d\d/g, "TIME")
    .replace(/just now|\d+ (?:second|minute)s? ago/g, "AGO")
    .replace(/after (?:less than )?\d+s/g, "after A WHILE")
    .replace(/\d+ (service|timer)s/g, "SOME $1s")
    .replace(/Open on \S+:/, "Open on HOST:");

/** A line of three dots stands for any lines that the page leaves out. */
function patternOf(shown) {
  const parts = shown.split(/^ *\.\.\.\n/m).map((part) => part.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&"));
  return new RegExp(`^${parts.join("(?:.*\\n)*")}$`);
}

beforeAll(() => {
  const [deb] = buildPackages(["amd64"]);
  testhost("start", `${RELEASE}-lived-in`, "--no-node");
  addUser("ana");
  put("/etc/sudoers.d/ana", "ana ALL=(ALL) NOPASSWD: ALL\n", "440");
  copyDebIn(deb, `/home/ana/${path.basename(deb)}`);
  // These figures are those of the machine that runs the tests.
  const ignore = ["load", "steal", "pressure", "memory", "swap"].map((kind) => `${kind}:*`);
  put("/etc/sysstatus/conf.d/outer-machine.jsonc", { alerts: { ignore } });
  sh(`echo nameserver 192.0.2.53 >/etc/resolv.conf; echo "127.0.1.1 $(hostname)" >>/etc/hosts`);
  attempt("systemctl is-system-running --wait");
});
afterAll(() => void testhost("stop"));

test("each command of the page works, and prints what the page shows", () => {
  asUser(install);
  expect(testhost("login")).toContain("General:");
  // The timer's own sample would come at a random point of the tour.
  sh("systemctl disable --now sysstatus-sample.timer; systemctl start sysstatus-sample.service");

  for (const [, language, text] of blocks) {
    if (language === "sh") {
      asUser(text);
      // A reader takes longer to type the next command than a job takes to fail.
      sh("while pgrep -x 'ls|false|\\(ls\\)|\\(false\\)' >/dev/null; do sleep 0.1; done; journalctl --sync");
      continue;
    }
    const transcript = text
      .match(/^\$ .*/gm)
      .map((line) => `${line}\n${asUser(`${line.slice(2)} 2>&1 || true`)}`);
    expect.soft(general(transcript.join(""))).toMatch(patternOf(general(text)));
  }
  expect(asUser("sudo sysstatus --only alerts --timeout 60s")).toBe("");
});
