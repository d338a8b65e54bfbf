import fs from "node:fs";
import { expect, test } from "vitest";
import { HEALTHY, Machine } from "../support/machine.ts";
import { sgr, show } from "../support/sections.ts";

const command = (options, settings) => show(new Machine(HEALTHY).host(settings), { command: options });

test.each([
  [{ run: "echo hi" }, ["hi"]],
  [{ run: "echo hi", key: "Say" }, ["Say...: hi"]],
  [{ run: "echo a; echo b", key: "Say" }, ["Say...:", "    a", "    b"]],
  [
    { run: "echo a; echo b; echo c", title: "Block", max_rows: 2 },
    ["Block:", "    a", "    b", "    … and 1 more"],
  ],
  [{ run: "echo $<os.hostname> {os.name}" }, ["web-1 {os.name}"]],
  [{ run: "echo '{os.name} $(x)'", format: "<{output}>" }, ["<{os.name} $(x)>"]],
  [{ run: "echo 0; exit 1", key: "Count", format: "{output}{?number}!{?}" }, ["Count...: 0"]],
  [{ run: "true", key: "Quiet" }, []],
  [{ run: "echo broken >&2; exit 1", key: "Job" }, ["Job: unavailable: broken"]],
])("%j shows %j", async (options, expected) => expect((await command(options)).lines).toEqual(expected));

test("output that is a number is coloured and raises alerts by its levels", async () => {
  const { coloured, alerts } = await command({
    run: "echo ' 12'",
    key: "Queue",
    levels: [{ min: 10, colour: "Red" }],
  });
  expect(coloured).toContain(sgr(31, " 12"));
  expect(alerts).toEqual(["critical: Queue is at 12"]);
});

test("endless output is cut, and a command that hangs times out", async () => {
  expect((await command({ run: "yes" })).lines).toHaveLength(21);
  expect((await command({ run: "sleep 600" }, { timeoutMs: 200 })).lines).toEqual([
    "command: timed out: the command did not finish in time",
  ]);
});

test("root runs no command and reads no art that a config which others can change names", async () => {
  const machine = new Machine({ ...HEALTHY, "/art": "secret" });
  const mark = `: >${machine.path("/ran")}`;
  const host = machine.host({
    uid: 0,
    configSource: { path: "/etc/c.json", flaw: "/etc belongs to user 1000" },
  });
  const layout = [
    { section: "command", run: mark },
    `$(${mark})`,
    { section: "banner", file: machine.path("/art") },
    "{os.hostname}",
  ];
  const { text } = await show(host, { layout }, 200);
  expect(
    text.match(/refused for root: \/etc\/c\.json is unsafe, as \/etc belongs to user 1000/g),
  ).toHaveLength(3);
  expect([fs.existsSync(machine.path("/ran")), text.includes("secret"), text.includes("web-1")]).toEqual([
    false,
    false,
    true,
  ]);
});
