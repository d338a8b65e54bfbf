import { defineConfig } from "vitest/config";

// These tests need large programs that .ci/run installs. The limits only end a real hang.
export default defineConfig({
  test: {
    include: ["test/with-tools/**/*.test.ts"],
    globalSetup: "test/support/build.ts",
    setupFiles: "test/support/setup.ts",
    // Several files build the same packages, and one logs in under the real deadline.
    fileParallelism: false,
    env: { TZ: "UTC" },
    testTimeout: 300_000,
    hookTimeout: 600_000,
  },
});
