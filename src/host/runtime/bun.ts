// Bun's own calls. Its node:child_process and node:net take longer to load than all else in a login.
import { errorCode } from "../errors.ts";
import type { Runtime } from "./contract.ts";

interface Subprocess {
  pid: number;
  exited: Promise<unknown>;
  exitCode: number | null;
  stdin?: { write(text: string): unknown; flush(): unknown; end(): unknown };
  stdout: ReadableStream<Uint8Array>;
  stderr: ReadableStream<Uint8Array>;
  unref(): void;
}

interface Socket {
  /** The number of bytes taken. */
  write(bytes: Uint8Array): number;
  terminate(): void;
}

declare const Bun: {
  spawn(command: string[], options: object): Subprocess;
  connect(options: { unix: string; socket: object }): Promise<Socket>;
};

/** A pipe whose other end has gone fails by throwing or by rejecting. */
function ignoringFailure(action: () => unknown): Promise<unknown> {
  return new Promise((resolve) => resolve(action())).catch(() => {});
}

function read(stream: ReadableStream<Uint8Array>, onChunk: (chunk: Buffer) => void) {
  const reader = stream.getReader();
  const ended = ignoringFailure(async () => {
    for (let next = await reader.read(); !next.done; next = await reader.read())
      onChunk(Buffer.from(next.value));
  });
  return { ended, cancel: () => ignoringFailure(() => reader.cancel()) };
}

/** A script without a #! line goes to the shell, as it does under Node. */
function spawnLikeNode(command: string[], options: object): Subprocess {
  try {
    return Bun.spawn(command, options);
  } catch (error) {
    if (errorCode(error) !== "ENOEXEC") throw error;
    return Bun.spawn(["/bin/sh", ...command], options);
  }
}

export const runtime: Runtime = {
  async spawn(file, args, { env, cwd, user, detached, takesInput, output }) {
    const outputs = output ? "pipe" : "ignore";
    const child = spawnLikeNode([file, ...args], {
      env,
      cwd,
      ...user,
      detached,
      stdio: [takesInput ? "pipe" : "ignore", outputs, outputs],
    });
    const { stdin } = child;
    const readers = output ? [read(child.stdout, output.onStdout), read(child.stderr, output.onStderr)] : [];
    const endInput = () => ignoringFailure(() => stdin?.end());
    return {
      pid: child.pid,
      exited: child.exited.then(() => child.exitCode),
      drained: Promise.all(readers.map(({ ended }) => ended)),
      write(text) {
        ignoringFailure(() => stdin?.write(text));
        ignoringFailure(() => stdin?.flush());
      },
      endInput,
      release() {
        endInput();
        for (const { cancel } of readers) cancel();
        child.unref();
      },
    };
  },

  connect(path, { onData, onEnd }) {
    let opened: Socket | undefined;
    let unsent = Buffer.alloc(0);
    let isClosed = false;
    const flush = () => {
      if (opened && unsent.length > 0) unsent = unsent.subarray(Math.max(0, opened.write(unsent)));
    };
    const close = () => {
      isClosed = true;
      opened?.terminate();
    };
    const end = (error?: Error) => {
      if (isClosed) return;
      close();
      onEnd(error);
    };
    const socket = {
      open(native: Socket) {
        opened = native;
        if (isClosed) close();
        else flush();
      },
      drain: flush,
      data: (_: Socket, bytes: Uint8Array) => onData(Buffer.from(bytes)),
      close: (_: Socket, error?: Error) => end(error),
      error: (_: Socket, error: Error) => end(error),
    };
    Bun.connect({ unix: path, socket }).catch(end);
    return {
      write(bytes) {
        unsent = Buffer.concat([unsent, bytes]);
        flush();
      },
      close,
    };
  },
};
