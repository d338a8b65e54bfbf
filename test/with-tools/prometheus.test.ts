import { spawn, spawnSync } from "node:child_process";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { format } from "../../src/formats/prometheus.ts";
import sickServer from "../hosts/sick-server/host.ts";
import { NOW } from "../support/machine.ts";
import { anyReport, parseMetrics } from "../support/verdicts.ts";
import { buildHost } from "../support/whole-host.ts";

function expectPromtoolPasses(input) {
  const { status, stdout, stderr } = spawnSync("promtool", ["check", "metrics"], { input, encoding: "utf8" });
  expect({ status, stdout, stderr }).toEqual({ status: 0, stdout: "", stderr: "" });
}

/** Starts node_exporter on a free port of the loopback, and returns a function that scrapes it. */
async function startExporter(directory) {
  const exporter = spawn("prometheus-node-exporter", [
    "--web.listen-address=127.0.0.1:0",
    "--web.disable-exporter-metrics",
    "--collector.disable-defaults",
    "--collector.textfile",
    `--collector.textfile.directory=${directory}`,
  ]);
  onTestFinished(() => exporter.kill());
  const address = await new Promise((resolve, reject) => {
    let log = "";
    exporter.on("error", reject).on("exit", () => reject(new Error(log)));
    exporter.stderr.on("data", (text) => {
      log += text;
      const found = /Listening on.*address=(127\.0\.0\.1:\d+)\s/.exec(log);
      if (found) resolve(found[1]);
    });
  });
  return async () => parseMetrics(await (await fetch(`http://${address}/metrics`)).text());
}

async function expectServed(scrape, text) {
  const [served, written] = [await scrape(), parseMetrics(text)];
  expect(served).toContainEqual({ name: "node_textfile_scrape_error", labels: {}, value: 0 });
  expect(served.filter(({ name }) => name.startsWith("sysstatus_"))).toHaveLength(written.length);
  expect(served).toEqual(expect.arrayContaining(written));
}

test("promtool passes what sample writes, and node_exporter serves it, whatever the labels hold", async () => {
  const machine = (await buildHost(sickServer)).directories("/textfiles");
  machine.config({ outputs: { [machine.path("/textfiles/sysstatus.prom")]: "prometheus" } });
  expect(await machine.run(["sample"])).toMatchObject({ code: 0, stderr: "" });
  const sampled = machine.read("/textfiles/sysstatus.prom");
  expect(sampled).toContain('sysstatus_filesystem_time_until_full_seconds{mountpoint="/var"}');
  const scrape = await startExporter(machine.path("/textfiles"));
  expectPromtoolPasses(sampled);
  await expectServed(scrape, sampled);

  const isServed = fc.asyncProperty(anyReport, async (report) => {
    const text = await format(report, {}, false, { now: () => NOW });
    machine.write({ "/textfiles/sysstatus.prom": text });
    expectPromtoolPasses(text);
    await expectServed(scrape, text);
  });
  await fc.assert(isServed, { numRuns: 20 });
});
