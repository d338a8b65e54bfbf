// A program's own test of its config, and a stamp of the files that decide its result.

import { digest } from "../../host/digest.ts";
import { expandGlob } from "../../host/glob.ts";
import type { Host } from "../../host/host.ts";

export interface ConfigTest {
  program: string;
  config: string;
  /** The files, or patterns for them, that a file of the config brings in. */
  named(text: string, file: string): string[];
  /** Files that bear on the result, and are not read. */
  alsoDependsOn?(texts: string[]): string[];
  /** What the program objects to; null if nothing. It may quote the config, so it is for root's eyes only. */
  run(): Promise<string | null>;
}

export interface TestResult {
  stamp: string;
  hasFailed: boolean;
}

const MOST_FILES = 2000;
const MOST_BYTES = 1024 * 1024;

/** Null if a file lies where a look, by us or by the program, could hang. */
async function stampOf(host: Host, test: ConfigTest): Promise<string | null> {
  const configs = new Set([test.config]);
  const texts: string[] = [];
  for (const file of configs) {
    if (host.mayHang(file)) return null;
    if (configs.size > MOST_FILES) throw new Error(`${test.config} includes too many files`);
    const text = host.files.read(file, MOST_BYTES) ?? "";
    texts.push(text);
    for (const pattern of test.named(text, file))
      for (const match of await expandGlob(host, host.files.locate(pattern), () => {}))
        configs.add(match.slice(host.files.root.length));
  }
  const others = test.alsoDependsOn?.(texts) ?? [];
  if (others.some((file) => host.mayHang(file))) return null;
  // The time of change also moves with a file's owner and mode.
  const stamps = [test.program, ...configs, ...others].map((file) => [file, host.files.stat(file)?.ctimeMs]);
  return digest(JSON.stringify([stamps, texts]));
}

/** Runs the test only if its files have changed since `last`. */
export async function testIfChanged(
  host: Host,
  test: ConfigTest,
  last?: TestResult | null,
): Promise<TestResult> {
  const stamp = await stampOf(host, test);
  if (stamp === null) throw new Error(`a part of ${test.config} is on a network or FUSE mount`);
  return stamp === last?.stamp ? last : { stamp, hasFailed: (await test.run()) !== null };
}
