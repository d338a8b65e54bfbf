import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    exclude: [
      "test/on-host/**",
      "test/lived-in/**",
      "test/on-vm/**",
      "test/server-packages/**",
      "test/with-tools/**",
    ],
    globalSetup: ["test/support/needed-tools.ts", "test/support/build.ts"],
    setupFiles: "test/support/setup.ts",
    env: { TZ: "UTC" },
    testTimeout: 30_000,
    hookTimeout: 30_000,
  },
});
