import { dirname, resolve } from "node:path";
import type { Host } from "../../../host/host.ts";
import { ConfigFiles, unquoted } from "./config-files.ts";

const DIRECTIVE = /(?:^|[;{}])\s*(include|access_log|error_log)\s+([^\s;]+)/gm;

/** A log whose directory is gone, which stops nginx from starting. */
export async function logWithoutDirectory(host: Host, main: string): Promise<string | undefined> {
  const files = new ConfigFiles(host);
  const logs: string[] = [];
  const parse = async (text: string) => {
    for (const [, name, word = ""] of text.replace(/(?:^|\s)#.*/gm, "").matchAll(DIRECTIVE)) {
      const path = unquoted(word);
      if (name === "include") await files.include(resolve(dirname(main), path), parse);
      else if (path.startsWith("/") && !path.includes("$")) logs.push(path);
    }
  };
  await files.include(main, parse);
  return logs.find((path) => !files.exists(dirname(path)));
}
