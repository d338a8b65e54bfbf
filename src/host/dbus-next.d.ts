// dbus-next ships types for its top level only.

declare module "dbus-next/lib/message-type.js" {
  export class Message {
    constructor(fields: object);
    type: number;
    replySerial?: number;
    errorName?: string;
    body: unknown[];
  }
}

declare module "dbus-next/lib/connection.js" {
  import type { Socket } from "node:net";
  import type { Message } from "dbus-next/lib/message-type.js";

  interface Connection {
    stream: Socket;
    message(message: Message): void;
    on(event: "message", listener: (message: Message) => void): void;
    on(event: "error" | "end", listener: (error?: unknown) => void): void;
  }

  export default function createConnection(options: {
    busAddress: string;
    authMethods: string[];
  }): Connection;
}
