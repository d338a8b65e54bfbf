// A FUSE server on descriptor 3 that completes the handshake, then takes every request and answers none.
// A process that asks it anything cannot be killed until the server exits.
const fs = require("node:fs");

const FUSE_INIT = 26;
const request = Buffer.alloc(1024 * 1024);

for (;;) {
  fs.readSync(3, request);
  if (request.readUInt32LE(4) !== FUSE_INIT) continue;
  const reply = Buffer.alloc(80);
  reply.writeUInt32LE(reply.length, 0);
  request.copy(reply, 8, 8, 16);
  reply.writeUInt32LE(7, 16);
  reply.writeUInt32LE(26, 20);
  fs.writeSync(3, reply);
}
