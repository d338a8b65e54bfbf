import { defineConfig } from "vitest/config";

// Each file boots a host of its own. TESTHOST_RELEASE and TESTHOST_PACKAGE work as in test/on-host.
export default defineConfig({
  test: {
    include: ["test/server-packages/*.test.ts"],
    fileParallelism: false,
    testTimeout: 900_000,
    hookTimeout: 1_800_000,
  },
});
