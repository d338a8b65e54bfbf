import { spawn } from "node:child_process";
import { createConnection } from "node:net";
import type { Runtime } from "./contract.ts";

export const runtime: Runtime = {
  async spawn(file, args, { env, cwd, user, detached, takesInput, output }) {
    const outputs = output ? "pipe" : "ignore";
    const child = spawn(file, args, {
      env,
      cwd,
      ...user,
      detached,
      stdio: [takesInput ? "pipe" : "ignore", outputs, outputs],
    });
    const { pid, stdin, stdout, stderr } = child;
    if (pid === undefined) throw await new Promise((resolve) => child.once("error", resolve));
    if (output) {
      stdout?.on("data", output.onStdout);
      stderr?.on("data", output.onStderr);
    }
    for (const pipe of [stdin, stdout, stderr]) pipe?.on("error", () => {});
    return {
      pid,
      exited: new Promise((resolve) => child.once("exit", resolve)),
      drained: Promise.all(
        [stdout, stderr].map((pipe) => pipe && new Promise((end) => pipe.once("close", end))),
      ),
      write: (text) => stdin?.write(text),
      endInput: () => stdin?.end(),
      release() {
        for (const pipe of [stdin, stdout, stderr]) pipe?.destroy();
        child.unref();
      },
    };
  },

  connect(path, { onData, onEnd }) {
    const socket = createConnection({ path }).on("data", onData).on("end", onEnd).on("error", onEnd);
    return { write: (bytes) => socket.write(bytes), close: () => socket.destroy() };
  },
};
