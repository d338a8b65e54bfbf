// The standalone program gives this to dbus-next in place of node:net, which is slow to set up in Bun.
import { Duplex } from "node:stream";

interface NativeSocket {
  /** The number of bytes taken. */
  write(bytes: Uint8Array): number;
  terminate(): void;
}

declare const Bun: { connect(options: { unix: string; socket: object }): Promise<NativeSocket> };

export function createConnection(path: string): Duplex {
  let native: NativeSocket | undefined;
  let unsent: { bytes: Uint8Array; done(): void } | undefined;
  const flush = () => {
    if (!native || !unsent) return;
    const { bytes, done } = unsent;
    const rest = bytes.subarray(Math.max(0, native.write(bytes)));
    unsent = rest.length > 0 ? { bytes: rest, done } : undefined;
    if (!unsent) done();
  };
  const stream = new Duplex({
    read() {},
    write(bytes, _, done) {
      unsent = { bytes, done };
      flush();
    },
    destroy(error, done) {
      native?.terminate();
      done(error);
    },
  });
  const socket = {
    open(opened: NativeSocket) {
      native = opened;
      if (stream.destroyed) opened.terminate();
      else stream.emit("connect");
    },
    drain: flush,
    data: (_: NativeSocket, bytes: Uint8Array) => stream.push(Buffer.from(bytes)),
    close: () => stream.push(null),
    error: (_: NativeSocket, error: Error) => stream.destroy(error),
  };
  Bun.connect({ unix: path, socket }).catch((error: Error) => stream.destroy(error));
  return stream;
}
