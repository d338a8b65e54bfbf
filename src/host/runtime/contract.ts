// What Node and Bun each do in their own way. `#runtime` in package.json picks the file that implements it.
import type { Environment } from "../private-directory.ts";

export interface SpawnOptions {
  /** The child's whole environment. */
  env: Environment;
  cwd: string;
  /** Runs it as another user, without supplementary groups. */
  user?: { uid: number; gid: number };
  /** Makes it the leader of a new session and process group. */
  detached: boolean;
  /** Without this, its input is /dev/null. */
  takesInput?: boolean;
  /** Without this, its output goes to /dev/null. */
  output?: { onStdout(chunk: Buffer): void; onStderr(chunk: Buffer): void };
}

export interface Child {
  pid: number;
  /** The exit code; null if a signal ended it. */
  exited: Promise<number | null>;
  /** Settles once all who held its output have closed it. */
  drained: Promise<unknown>;
  /** Input that the child never reads is dropped without an error. */
  write(text: string): void;
  endInput(): void;
  /** Stops reading its output, and lets this process end before it. */
  release(): void;
}

export interface SocketListener {
  onData(chunk: Buffer): void;
  /** The connection failed, or, without an error, the other side closed it. */
  onEnd(error?: Error): void;
}

export interface Connection {
  /** Takes any amount, even before the connection is made. */
  write(bytes: Uint8Array): void;
  /** The listener hears nothing after this. */
  close(): void;
}

export interface Runtime {
  /** Starts a program without a shell. Rejects with the system's error if it cannot. */
  spawn(file: string, args: string[], options: SpawnOptions): Promise<Child>;
  /** Connects to a Unix socket. */
  connect(path: string, listener: SocketListener): Connection;
}
