import { defineConfig } from "vitest/config";

// TESTHOST_RELEASE picks the Debian release: bookworm (the default) or trixie.
export default defineConfig({
  test: {
    include: ["test/on-host/**/*.test.ts"],
    globalSetup: "test/on-host/boot.ts",
    fileParallelism: false,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 30_000, interval: 200 } },
  },
});
