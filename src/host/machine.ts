import os from "node:os";

/** As `uname -s` and `uname -m` print them. */
export function kernelIdentity(): { name: string; architecture: string } {
  return { name: os.type(), architecture: os.machine() };
}
