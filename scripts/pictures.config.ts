import { defineConfig } from "vitest/config";

// A whole host lives for the length of one test, so Vitest runs the script that draws it.
export default defineConfig({
  test: {
    include: ["scripts/pictures.mjs"],
    globalSetup: "test/support/build.ts",
    setupFiles: "test/support/setup.ts",
    testTimeout: 60_000,
  },
});
