// dbus-next ships types for its top level only.

declare module "dbus-next/lib/message-type.js" {
  export class Message {
    constructor(fields: object);
    type: number;
    replySerial?: number;
    errorName?: string;
    body?: unknown[];
  }
}

declare module "dbus-next/lib/marshall-compat.js" {
  import type { Message } from "dbus-next/lib/message-type.js";

  export function marshallMessage(message: Message): [bytes: Buffer, descriptors: number[]];
  export function messageToJsFmt(raw: object): Message;
}

declare module "dbus-next/lib/message.js" {
  export function unmarshalMessages(
    source: { on(event: "readable", parse: () => void): void; read(count: number): Buffer | null },
    onMessage: (raw: object) => void,
  ): void;
}
