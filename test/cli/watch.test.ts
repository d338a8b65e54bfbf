import { execFileSync } from "node:child_process";
import { createInterface } from "node:readline";
import { expect, onTestFinished, test } from "vitest";
import { COMMAND, finished, HEALTHY, Machine } from "../support/machine.ts";

async function frames(machine, args, count, afterEach = () => {}) {
  const child = machine.start(["--timeout", "20000", ...args]);
  const ended = finished(child);
  const lines = [];
  for await (const line of createInterface({ input: child.stdout })) {
    if (lines.push(line) === count) break;
    afterEach(lines.length);
  }
  child.stdout.destroy();
  expect(await ended).toMatchObject({ code: 0, stderr: "" });
  return lines;
}

test("in a pipe it prints frame after frame, and ends when the reader does", async () => {
  const lines = await frames(
    new Machine(HEALTHY),
    ["--watch", "0.01s", "--json", "--only", "general_info"],
    3,
  );
  expect(lines.map((line) => JSON.parse(line).sections[0].data.hostname)).toEqual([
    "web-1",
    "web-1",
    "web-1",
  ]);
});

test("each kind of data keeps its own interval", async () => {
  const machine = new Machine(HEALTHY).config({ interval: { system: 0.01, memory: 3600, networks: 3 } });
  const change = (frame) =>
    frame === 1 && machine.write({ "/proc/loadavg": "7 7 7", "/proc/meminfo": "MemTotal: 1 kB" });
  const lines = await frames(machine, ["--watch", "-m", "{load_average_1} {memory_total}"], 100, change);
  expect([lines[0], lines.at(-1)]).toEqual(["0.93 13.3", "7.00 13.3"]);
});

function inTmux() {
  const machine = new Machine(HEALTHY).config({ general_info: {} });
  const tmux = (...args) =>
    execFileSync("tmux", ["-u", "-f", "/dev/null", "-S", machine.path("/tmux"), ...args], {
      encoding: "utf8",
    });
  const environment = Object.entries(machine.env)
    .map(([name, value]) => `${name}=${value}`)
    .join(" ");
  const script = `echo before; stty -g >${machine.path("/modes")}; ${environment} ${COMMAND.join(" ")} --watch 0.05; echo "after $?"; stty -g | cmp - ${machine.path("/modes")} && echo restored; exec sleep 600`;
  tmux("new-session", "-d", "-x", "80", "-y", "24", "sh", "-c", script);
  onTestFinished(() => void tmux("kill-server"));
  const screen = () => expect.poll(() => tmux("capture-pane", "-p"), { timeout: 15_000 });
  const program = () => Number(execFileSync("pgrep", ["-P", tmux("display", "-p", "#{pane_pid}").trim()]));
  return { machine, tmux, screen, program };
}

test("on a terminal it redraws in place, follows a resize, and says what is cut off", async () => {
  const { machine, tmux, screen } = inTmux();
  await screen().toMatch(/^General:\n {4}Host\.+: web-1\n/);
  machine.write({ "/proc/sys/kernel/hostname": "b" });
  await screen().toMatch(/^General:\n {4}Host\.+: b\n(?:.+\n){6}\n+$/);
  tmux("resize-window", "-x", "30", "-y", "5");
  await screen().toMatch(/^General:\n.+\n {4}OS\.+: Debian GNU\/Lin…\n.+\n… 4 more lines do not fit…\n$/);
});

test.each([
  ["q", 0, ({ tmux }) => tmux("send-keys", "q")],
  ["Ctrl-C", 130, ({ tmux }) => tmux("send-keys", "C-c")],
  ["SIGTERM", 143, ({ program }) => process.kill(program(), "SIGTERM")],
])("%s gives the terminal back as it was", async (_, code, end) => {
  const terminal = inTmux();
  await terminal.screen().toContain("General:");
  end(terminal);
  await terminal.screen().toMatch(new RegExp(`^before\nafter ${code}\nrestored\n`));
  expect(terminal.tmux("display", "-p", "#{cursor_flag}#{wrap_flag}#{alternate_on}")).toBe("110\n");
});
