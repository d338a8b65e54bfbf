import type { AlertId } from "../../model/kinds.ts";

/** As `systemd-escape --path` writes it. */
export function escapedPath(path: string): string {
  const inHex = (text: string) => Buffer.from(text).toString("hex").replace(/../g, "\\x$&");
  return (
    path
      .slice(1)
      .replace(/^\.|[^\w:./]+/g, inHex)
      .replaceAll("/", "-") || "-"
  );
}

/** A mount that is missing or hangs is the same trouble as the failure of its unit. */
export function mountTrouble(mount: string): AlertId {
  return mount.startsWith("/") ? `unit:${escapedPath(mount)}.mount` : `mount:${mount}`;
}
