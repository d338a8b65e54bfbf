// Runs the manual's examples on the whole hosts. test/hosts/README.md says how to write and renew one.
import fs from "node:fs";
import { expect, test } from "vitest";
import { buildHost } from "../support/whole-host.ts";

const EXAMPLE = /<!-- example on ([\w-]+) -->\n(?:```jsonc\n([^`]+)```\n\n)?```console\n(.+?)```\n/gs;
const CONFIG = "/etc/sysstatus/config.jsonc";

const pages = fs
  .readdirSync("docs", { recursive: true })
  .filter((name) => name.endsWith(".md"))
  .map((name) => [name, fs.readFileSync(`docs/${name}`, "utf8")])
  .filter(([, page]) => page.includes("<!-- example"));

const argumentsOf = (command) =>
  command
    .replace(/^\$ (?:sudo )?sysstatus/, "")
    .match(/'[^']*'|\S+/g)
    ?.map((word) => word.replaceAll("'", "")) ?? [];

/** The example's commands, each followed by what it prints. The examples of a page share `machines`. */
async function transcriptOf([, hostName, config = '{ "extends": "default" }', session], machines) {
  machines[hostName] ??= await buildHost((await import(`../hosts/${hostName}/host.ts`)).default);
  const machine = machines[hostName].config(config, CONFIG);
  // An earlier run fills the caches, on which the alerts and the optional sections rest.
  if (!/--only (?!alerts)/.test(session)) {
    await machine.run(["--only", "alerts"]);
    await machine.settled();
  }

  let transcript = "";
  for (const command of session.match(/^\$ .*/gm)) {
    const env = command.startsWith("$ sudo ") ? { SUDO_USER: "admin" } : {};
    const { stdout, ...ending } = await machine.run(argumentsOf(command), { env });
    expect(ending, command).toEqual({ stderr: "", code: 0 });
    transcript += `${command}\n${stdout.replaceAll(machine.root, "").replace(/ +$/gm, "")}`;
  }
  return transcript;
}

test.each(pages)(
  "the examples in %s show what the program prints",
  async (name, page) => {
    const examples = [...page.matchAll(EXAMPLE)];
    expect(examples).toHaveLength(page.split("<!-- example").length - 1);
    const machines = {};
    let renewed = page;
    for (const example of examples) {
      const [whole, , , session] = example;
      const transcript = await transcriptOf(example, machines);
      renewed = renewed.replace(whole, () => whole.replace(session, () => transcript));
    }
    await expect(renewed).toMatchFileSnapshot(`../../docs/${name}`);
  },
  120_000,
);
