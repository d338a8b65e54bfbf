import createConnection from "dbus-next/lib/connection.js";
import { Message } from "dbus-next/lib/message-type.js";
import type { Deadline } from "./deadline.ts";
import { describeError } from "./errors.ts";

export interface MethodCall {
  destination: string;
  path: string;
  interface: string;
  member: string;
  signature?: string;
  body?: unknown[];
}

interface PendingCall {
  resolve(body: unknown[]): void;
  reject(error: Error): void;
}

/** dbus-daemon refuses a connection that awaits more than 128 replies. */
const MOST_CALLS_IN_FLIGHT = 100;
const ERROR_MESSAGE_TYPE = 3;

/** The other side answered with an error; `code` is its D-Bus name. */
export class BusError extends Error {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

/**
 * Method calls over one D-Bus connection. It sits on dbus-next's connection layer, because the library's
 * MessageBus loads an XML parser and rejects a promise that nobody can catch when the bus fails.
 */
export class Bus {
  private readonly connection: ReturnType<typeof createConnection>;
  private readonly pending = new Map<number, PendingCall>();
  private readonly queue: Message[] = [];
  private sent = 0;
  private answered = 0;
  private failure: Error | null = null;

  constructor(
    private readonly label: string,
    socketPath: string,
    private readonly deadline: Deadline,
  ) {
    // `socket=` rather than `path=` keeps dbus-next from loading its native addon.
    this.connection = createConnection({
      busAddress: `unix:socket=${socketPath}`,
      authMethods: ["EXTERNAL"],
    });
    this.connection.on("error", (error) => this.fail(`cannot reach ${label}: ${describeError(error)}`));
    this.connection.on("end", () => this.fail(`${label} closed the connection`));
    this.connection.on("message", (message) => this.receive(message));
    this.catchParserErrors();
    const daemon = "org.freedesktop.DBus";
    this.call({
      destination: daemon,
      path: "/org/freedesktop/DBus",
      interface: daemon,
      member: "Hello",
    }).catch(() => undefined);
  }

  call(call: MethodCall): Promise<unknown[]> {
    const reply = new Promise<unknown[]>((resolve, reject) => {
      if (this.failure) return reject(this.failure);
      const serial = this.queue.length + 1;
      this.queue.push(new Message({ ...call, serial }));
      this.pending.set(serial, { resolve, reject });
      this.sendQueued();
    });
    return this.deadline.limit(reply, `no answer over ${this.label}`);
  }

  async property(destination: string, path: string, owner: string, name: string): Promise<unknown> {
    const [variant] = await this.call({
      destination,
      path,
      interface: "org.freedesktop.DBus.Properties",
      member: "Get",
      signature: "ss",
      body: [owner, name],
    });
    return (variant as { value: unknown }).value;
  }

  close(): void {
    this.fail(`${this.label} is closed`);
  }

  /** dbus-next parses inside the socket's events, where an exception would end the process. */
  private catchParserErrors(): void {
    const { stream } = this.connection;
    const emit = stream.emit.bind(stream);
    stream.emit = (event: string, ...args: unknown[]) => {
      try {
        return emit(event, ...args);
      } catch {
        this.fail(`${this.label} sent something that is not D-Bus`);
        return true;
      }
    };
  }

  private sendQueued(): void {
    try {
      while (
        !this.failure &&
        this.sent < this.queue.length &&
        this.sent - this.answered < MOST_CALLS_IN_FLIGHT
      ) {
        this.connection.message(this.queue[this.sent++] as Message);
      }
    } catch (error) {
      this.fail(`cannot write to ${this.label}: ${describeError(error)}`);
    }
  }

  private receive({ replySerial = 0, type, errorName = "", body }: Message): void {
    const call = this.pending.get(replySerial);
    if (!call) return;
    this.pending.delete(replySerial);
    this.answered++;
    if (type === ERROR_MESSAGE_TYPE) call.reject(new BusError(errorName, String(body[0] ?? errorName)));
    else call.resolve(body);
    this.sendQueued();
  }

  private fail(reason: string): void {
    this.failure ??= new Error(reason);
    this.connection.stream.destroy();
    for (const call of this.pending.values()) call.reject(this.failure);
    this.pending.clear();
  }
}
