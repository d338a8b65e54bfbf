import { defineConfig } from "vitest/config";

// Each file boots a host of its own. TESTHOST_RELEASE and TESTHOST_PACKAGE work as in test/on-host.
export default defineConfig({
  test: {
    include: ["test/lived-in/*.test.ts"],
    fileParallelism: false,
    testTimeout: 180_000,
    hookTimeout: 600_000,
    expect: { poll: { timeout: 60_000, interval: 300 } },
  },
});
