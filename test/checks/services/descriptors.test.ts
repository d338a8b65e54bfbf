import { expect, test } from "vitest";
import * as check from "../../../src/checks/services/descriptors.ts";
import { appProcesses, sampledByRoot } from "../../support/running-services.ts";

const sockets = (at) => `socket:[${at}]`;
const tables = (at) => `/var/lib/db/table${at}`;
const NEARLY = ["warning: app is nearly out of file descriptors"];

test.each([
  ["94 sockets", 94, sockets, []],
  ["95 sockets", 95, sockets, NEARLY],
  ["one file 96 times", 96, () => "/var/log/app.log", NEARLY],
  ["a cache of 96 files", 96, tables, []],
  ["100 files", 100, tables, ["warning: app is out of file descriptors"]],
  ["100 sockets, run by a user's crontab", 100, sockets, [], 1000],
])("a worker with a limit of 100 and %s", async (_, count, targetOf, expected, loginuid = 2 ** 32 - 1) => {
  const limits = (soft) => ({ "/proc/71/limits": `Max open files            ${soft}     524288    files\n` });
  const files = { ...appProcesses({}, {}), ...limits(100), "/proc/71/loginuid": String(loginuid) };
  const { machine, sample, login } = await sampledByRoot(check, {}, { files });
  for (let at = 0; at < count; at++) machine.link(`/proc/71/fd/${at}`, targetOf(at));
  expect([(await sample()).messages, (await sample()).messages]).toEqual([[], expected]);
  machine.write(limits(1024));
  expect((await login()).messages).toEqual([]);
});
