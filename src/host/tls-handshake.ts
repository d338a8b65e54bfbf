// The only network connection that the program makes. Import it late, since node:tls is slow to load.
import { connect as connectTcp } from "node:net";
import { connect } from "node:tls";
import { waitAtMost } from "./deadline.ts";
import { TimedOut } from "./errors.ts";
import type { Host } from "./host.ts";

export interface TlsEndpoint {
  /** One of this host's own, in figures, so that nothing is resolved. */
  address: string;
  port: number;
  /** The name to ask for. */
  name: string | null;
  /** What to answer to the server's greeting, where hanging up would be logged as abuse. */
  farewell?: string;
}

const PATIENCE_MS = 3000;

/** The certificate that a server presents, in DER. No request is sent. */
export async function servedCertificate(host: Host, endpoint: TlsEndpoint): Promise<Buffer> {
  const { address, port, name, farewell } = endpoint;
  // fail2ban spares the loopback address, but not every other address of the host.
  const plain = connectTcp({
    host: address,
    port,
    localAddress: address.includes(":") ? "::1" : "127.0.0.1",
  });
  let socket = plain;
  const outcome: { certificate?: Buffer; error?: Error } = {};
  const ended = new Promise<void>((resolve) => {
    const fail = (error: Error) => {
      outcome.error ??= error;
      resolve();
    };
    plain.on("error", fail).once("connect", () => {
      // An expired certificate is just what is looked for.
      const secure = connect({ socket: plain, servername: name ?? undefined, rejectUnauthorized: false });
      socket = secure;
      secure.on("error", fail).on("close", () => fail(new Error("connection closed")));
      secure.once("secureConnect", () => {
        outcome.certificate = secure.getPeerCertificate().raw;
        if (farewell) secure.once("data", () => secure.write(farewell));
        else secure.resume().end();
      });
    });
  });
  await waitAtMost(Math.min(PATIENCE_MS, host.deadline.remainingMs()), ended);
  socket.destroy();
  plain.destroy();
  if (!outcome.certificate) throw outcome.error ?? new TimedOut("no answer in time");
  return outcome.certificate;
}
