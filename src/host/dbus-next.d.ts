// dbus-next ships types for its top level only.

declare module "dbus-next/lib/marshall-compat.js" {
  export interface Message {
    type: number;
    replySerial?: number;
    errorName?: string;
    body?: unknown[];
  }

  export function messageToJsFmt(raw: object): Message;
  export function marshallMessage(message: object): [bytes: Buffer, descriptors: number[]];
}

declare module "dbus-next/lib/message.js" {
  export function unmarshalMessages(
    source: { on(event: "readable", parse: () => void): void; read(count: number): Buffer | null },
    onMessage: (raw: object) => void,
  ): void;
}
