import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { NOW } from "../support/machine.ts";
import { buildHost } from "../support/whole-host.ts";

const HERE = import.meta.dirname;
const EVERY_HOST = { "banner.txt": { args: ["--motd"] }, "report.json": { args: ["--json"] } };

const names = fs.readdirSync(HERE).filter((name) => fs.existsSync(`${HERE}/${name}/host.ts`));
const hosts = await Promise.all(
  names.map(async (name) => [name, (await import(`${HERE}/${name}/host.ts`)).default]),
);

function readable(output, file) {
  if (file.endsWith(".json")) return `${JSON.stringify(JSON.parse(output), null, 2)}\n`;
  return file.endsWith(".ansi") ? output.replaceAll("\x1b", "\\e") : output.replace(/\x1b\[[\d;:]*m/g, "");
}

describe.each(hosts)("%s", (name, host) => {
  test.each(Object.entries({ ...EVERY_HOST, ...host.runs }))("%s", async (file, run) => {
    const { args, config, code = 0, cold = false, hoursLater = 0, omit } = run;
    const machine = await buildHost(host);
    if (config)
      machine.config(
        fs.readFileSync(`${HERE}/${name}/configs/${config}`, "utf8"),
        "/etc/sysstatus/config.jsonc",
      );
    if (!cold) {
      // An earlier login fills the caches.
      await machine.run(args);
      await machine.settled();
    }

    const env = { SYSSTATUS_NOW: new Date(NOW + hoursLater * 3_600_000).toISOString() };
    const { stdout, ...ending } = await machine.run(args, { env });
    expect(ending).toEqual({ stderr: "", code });
    const rows = readable(stdout.replaceAll(machine.root, ""), file).split("\n");
    const pinned = rows.filter((row) => !omit?.test(row)).join("\n");
    await expect(pinned).toMatchFileSnapshot(`${HERE}/${name}/expected/${file}`);
  });
});
