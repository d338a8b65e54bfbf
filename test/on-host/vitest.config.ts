import { defineConfig } from "vitest/config";
import { PACKAGE } from "./host.ts";

// TESTHOST_RELEASE picks bookworm (the default) or trixie, and TESTHOST_PACKAGE npm (the default) or deb.
export default defineConfig({
  test: {
    include: ["test/on-host/*.test.ts", `test/on-host/${PACKAGE}/*.test.ts`],
    globalSetup: "test/on-host/boot.ts",
    fileParallelism: false,
    // Without the times of earlier runs, the files always meet the host in the same order.
    cache: false,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 30_000, interval: 200 } },
  },
});
