import http from "node:http";
import type { Deadline } from "./deadline.ts";

const MAX_BODY_BYTES = 32 * 1024 * 1024;

export interface HttpAnswer {
  status: number;
  headers: Record<string, unknown>;
  body: Buffer;
}

/** One GET over a Unix socket. `label` names the other side in errors. */
export function getOverSocket(
  socketPath: string,
  path: string,
  label: string,
  deadline: Deadline,
): Promise<HttpAnswer> {
  const request = http.get({ socketPath, path, agent: false });
  const answer = new Promise<HttpAnswer>((resolve, reject) => {
    request.on("error", reject).on("response", (response) => {
      const chunks: Buffer[] = [];
      let room = MAX_BODY_BYTES;
      response.on("error", reject).on("data", (chunk: Buffer) => {
        chunks.push(chunk);
        room -= chunk.length;
        if (room < 0) reject(new Error(`${label} sent too much`));
      });
      response.on("end", () => {
        const { statusCode: status = 0, headers } = response;
        resolve({ status, headers, body: Buffer.concat(chunks) });
      });
    });
  });
  return deadline.limit(answer, `no answer from ${label}`).finally(() => request.destroy());
}
