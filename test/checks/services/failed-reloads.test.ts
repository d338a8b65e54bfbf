import { expect, test } from "vitest";
import * as check from "../../../src/checks/services/failed-reloads.ts";
import { RUNNING } from "../../support/bus.ts";
import { appProcesses, sampledByRoot } from "../../support/running-services.ts";

test("a failed reload alerts until a later one works", async () => {
  const properties = { ReloadResult: ["s", "exit-code"] };
  const units = { "app.service": { ...RUNNING, properties } };
  const { sample, login } = await sampledByRoot(check, units, { files: appProcesses({}) });
  expect((await sample()).alerts).toMatchObject([
    { id: "reload:app.service", message: "app failed to reload" },
  ]);
  properties.ReloadResult = ["s", "success"];
  expect([(await login()).messages, (await sample()).messages]).toEqual([[], []]);
});
