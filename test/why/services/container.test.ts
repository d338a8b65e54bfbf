// The engine's answers are invented. The host suite asks the same of a real Podman.

import http from "node:http";
import { expect, test } from "vitest";
import { listen } from "../../support/bus.ts";
import { Machine } from "../../support/machine.ts";
import { explained } from "../../support/why.ts";

function frame(text) {
  const header = Buffer.from([2, 0, 0, 0, 0, 0, 0, 0]);
  header.writeUInt32BE(Buffer.byteLength(text), 4);
  return Buffer.concat([header, Buffer.from(text)]);
}

async function containerText(inspection, log) {
  const machine = new Machine();
  const server = http.createServer(({ url }, response) => {
    if (url.includes("/logs")) return response.end(log);
    response.end(
      JSON.stringify(url.startsWith("/containers/json") ? [{ Id: "1", Names: ["/db"] }] : inspection),
    );
  });
  await listen(machine, "/run/docker.sock", server);
  return (await explained(machine.host(), "container:db")).text;
}

test("a container has how it ended, its limit and its last lines", async () => {
  const State = {
    ExitCode: 137,
    OOMKilled: true,
    StartedAt: "2026-07-15T17:00:00Z",
    FinishedAt: "2026-07-15T17:05:00.5Z",
  };
  // A length above 127 is no valid UTF-8.
  const long = "é".repeat(70);
  const log = Buffer.concat([
    frame("2026-07-15T17:04:00.1Z loading\n"),
    frame(`2026-07-15T17:04:59Z ${long}\n`),
  ]);
  expect(await containerText({ State, HostConfig: { Memory: 1024 ** 3 } }, log)).toEqual([
    expect.stringMatching(/^It exited with code 137 on Wed 15 Jul 17:05, after 5/),
    "It was killed for lack of memory; its limit is 1.0 GiB.",
    "From its log:",
    "loading",
    long,
  ]);
});

test("an unhealthy container with a terminal has its check's output", async () => {
  const Health = {
    FailingStreak: 3,
    Log: [{ ExitCode: 0 }, { ExitCode: 7, Output: "connection refused\n" }],
  };
  const State = { Running: true, FinishedAt: "0001-01-01T00:00:00Z", Health };
  expect(await containerText({ State }, "2026-07-15T17:04:00Z ready\r\n")).toEqual([
    "Its health check has failed 3 times in a row, last with code 7:",
    "connection refused",
    "From its log:",
    "ready",
  ]);
});
