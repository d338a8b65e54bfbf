import { expect, test, vi } from "vitest";
import { allDisplayFlags } from "../../src/cli/display-flags.ts";
import { finished, HEALTHY, Machine } from "../support/machine.ts";

test("-m prints just its lines, uncut, and JSON carries them", async () => {
  const machine = new Machine(HEALTHY);
  const args = ["-m", "{os.hostname}", "--line", "{os.name.id<90}|"];
  expect((await machine.run(args)).stdout).toBe(`web-1\n${"debian".padEnd(90)}|\n`);
  expect(await machine.json(args.slice(0, 2))).toMatchObject({ lines: ["web-1"], sections: [] });
});

test("a bad placeholder prints as typed, and --check points at it inside the file", async () => {
  const machine = new Machine(HEALTHY).config('{"layout": [\n"\\"\\u00e9\\" {os.hostnme}"\n]}', "/c.json");
  expect(await machine.run(["-c", "c.json"])).toEqual({ code: 0, stdout: '"é" {os.hostnme}\n', stderr: "" });
  expect(await machine.run(["-c", "c.json", "--check"])).toEqual({
    code: 2,
    stdout: "",
    stderr: [
      'c.json:2:13: warning: there is no field "os.hostnme"; did you mean "os.hostname"?',
      '    2 | "\\"\\u00e9\\" {os.hostnme}"',
      "      |             ^^^^^^^^^^^^\n",
    ].join("\n"),
  });
});

test.each([
  [{ storage: null, layout: ["{storage.usd}"] }, 'did you mean "storage.used"?'],
  [{ layout: ["storge"] }, 'did you mean the section "storage"?'],
  [{ layout: ["${HOME}"] }, "write {$HOME}"],
  [{ layout: ["$[a,b,{nope},]"] }, 'no field "nope"'],
  [{ layout: ["$(echo"] }, 'expected ")"'],
  [{ storage: { format: "{mount} {precentage}" } }, 'did you mean "percentage"?'],
  [{ general_info: { rows: [{ format: "{used} {release}", row: "memory" }] } }, 'no field "release"'],
  [{ command: { run: "echo $<os.nmae>" } }, 'did you mean "os.name"?'],
])("--check finds the one mistake in %j", async (config, message) => {
  const { code, stderr } = await new Machine().config(config).run(["--check"]);
  expect([code, stderr.match(/warning/g).length, stderr]).toEqual([2, 1, expect.stringContaining(message)]);
});

test("--check looks into -m too, and runs nothing", async () => {
  const machine = new Machine();
  expect((await machine.run(["--check", "-m", "$(: >ran)"])).code).toBe(0);
  expect((await machine.run(["--check", "-m", "{nope}"])).stderr).toContain("--line:1:");
  expect(machine.exists("/ran")).toBe(false);
});

test("display flags reach the banner, and are validated like the config", async () => {
  const machine = new Machine(HEALTHY).config({
    general_info: { rows: ["memory"] },
    display: { separator: "=" },
  });
  const flags = [
    "--separator",
    "->",
    "--key-fill=",
    "--size-binary-prefix",
    "si",
    "--size-ndigits",
    "0",
    "--key-padding-left",
    "1",
  ];
  expect((await machine.run(flags)).stdout).toBe(
    "General:\n Memory->3 GB used, 10 GB available, 13 GB total\n",
  );
  expect((await machine.run(["--constants", "a", "--constants", "b", "--ascii", "-m", "{$2}°"])).stdout).toBe(
    "b\n",
  );
  expect(await machine.run(["--colour-keys", "gren"])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('did you mean "Green"'),
  });
});

test("fastfetch's display options all have their flags", () => {
  const expected = `color-keys color-title color-output color-separator bright-color separator key-type key-width key-padding-left pipe
    show-errors stat disable-linewrap hide-cursor no-buffer constants percent-type percent-ndigits percent-width percent-color-green
    percent-color-yellow percent-color-red bar-char-elapsed bar-char-total bar-border-left bar-border-right bar-color-elapsed
    bar-color-total bar-color-border bar-width size-binary-prefix size-ndigits size-max-prefix size-space-before-unit temp-unit
    temp-ndigits temp-color-green temp-space-before-unit freq-ndigits freq-space-before-unit fraction-ndigits fraction-trailing-zeros`;
  expect(allDisplayFlags().map(({ name }) => name)).toEqual(expect.arrayContaining(expected.split(/\s+/)));
});

test("line wrap and the cursor are switched off and on again, but not in a pipe", async () => {
  const args = ["--hide-cursor", "--disable-linewrap", "-m", "x"];
  expect((await new Machine().run([...args, "--colour", "always"])).stdout).toBe(
    "\x1b[?25l\x1b[?7lx\n\x1b[?25h\x1b[?7h",
  );
  expect((await new Machine().run(args)).stdout).toBe("x\n");
});

test("--no-buffer prints a line before a later one is ready", async () => {
  const machine = new Machine().fifo("/gate");
  const child = machine.start(["--timeout", "20000", "--no-buffer", "-m", "early", "-m", "$(cat gate)"]);
  const early = vi.fn(() => machine.run([], { command: ["/bin/sh", "-c", "echo late >gate"] }));
  child.stdout.once("data", early);
  expect((await finished(child)).stdout).toBe("early\nlate\n");
  await early.mock.results[0].value;
});
