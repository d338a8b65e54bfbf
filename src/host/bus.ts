import { type Message, messageToJsFmt } from "dbus-next/lib/marshall-compat.js";
import { unmarshalMessages } from "dbus-next/lib/message.js";
import { runtime } from "#runtime";
import { encodeCall, type MethodCall } from "./bus-call.ts";
import type { Deadline } from "./deadline.ts";
import { describeError } from "./errors.ts";
import type { Connection } from "./runtime/contract.ts";

interface PendingCall {
  resolve(body: unknown[]): void;
  reject(error: Error): void;
}

/** dbus-daemon refuses a connection that awaits more than 128 replies. */
const MOST_CALLS_IN_FLIGHT = 100;
const ERROR_MESSAGE_TYPE = 3;

/** The other side answered with an error; `code` is its D-Bus name. */
class BusError extends Error {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

/**
 * Method calls over one D-Bus connection. dbus-next encodes and decodes them. Its own MessageBus loads
 * an XML parser, knows only node:net, and rejects a promise that nobody can catch when the bus fails.
 */
export class Bus {
  private readonly connection: Connection;
  private readonly pending = new Map<number, PendingCall>();
  private readonly queue: MethodCall[] = [];
  private unread: Buffer = Buffer.alloc(0);
  private parseUnread = () => this.readGreeting();
  private sent = 0;
  private answered = 0;
  private failure: Error | null = null;

  constructor(
    private readonly label: string,
    socketPath: string,
    private readonly deadline: Deadline,
  ) {
    this.connection = runtime.connect(socketPath, {
      onData: (chunk) => this.take(chunk),
      onEnd: (error) =>
        this.fail(
          error ? `cannot reach ${label}: ${describeError(error)}` : `${label} closed the connection`,
        ),
    });
    // The bus knows our uid from the socket, so calls can follow without a wait for its answer.
    const uid = Buffer.from(String(process.getuid?.() ?? 0)).toString("hex");
    this.connection.write(Buffer.from(`\0AUTH EXTERNAL ${uid}\r\nBEGIN\r\n`));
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
      const serial = this.queue.push(call);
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
      body: [owner, name],
    });
    return (variant as { value: unknown }).value;
  }

  close(): void {
    this.fail(`${this.label} is closed`);
  }

  private take(chunk: Buffer): void {
    this.unread = Buffer.concat([this.unread, chunk]);
    try {
      this.parseUnread();
    } catch {
      this.fail(`${this.label} sent something that is not D-Bus`);
    }
  }

  /** The next bytes; null until that many have come. */
  private read(count: number): Buffer | null {
    if (count <= 0 || count > this.unread.length) return null;
    const bytes = this.unread.subarray(0, count);
    this.unread = this.unread.subarray(count);
    return bytes;
  }

  /** One line says whether the bus lets us in, and messages follow it. */
  private readGreeting(): void {
    const line = this.read(this.unread.indexOf(10) + 1)?.toString();
    if (line === undefined) return;
    if (!line.startsWith("OK ")) {
      this.fail(`cannot reach ${this.label}: No authentication methods left to try`);
      return;
    }
    const on = (_: "readable", parse: () => void) => {
      this.parseUnread = parse;
    };
    unmarshalMessages({ on, read: (count) => this.read(count) }, (raw) => this.receive(messageToJsFmt(raw)));
    this.parseUnread();
  }

  private sendQueued(): void {
    try {
      while (
        !this.failure &&
        this.sent < this.queue.length &&
        this.sent - this.answered < MOST_CALLS_IN_FLIGHT
      ) {
        const call = this.queue[this.sent++] as MethodCall;
        this.connection.write(encodeCall(call, this.sent));
      }
    } catch (error) {
      this.fail(`cannot write to ${this.label}: ${describeError(error)}`);
    }
  }

  private receive({ replySerial = 0, type, errorName = "", body = [] }: Message): void {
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
    this.connection.close();
    for (const call of this.pending.values()) call.reject(this.failure);
    this.pending.clear();
  }
}
