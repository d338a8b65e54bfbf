import { defineConfig } from "vitest/config";

// The tests are one story on one machine, so the first failure ends it. The limits only end a real hang.
export default defineConfig({
  test: {
    include: ["test/on-vm/*.test.ts"],
    bail: 1,
    reporters: "verbose",
    testTimeout: 1_200_000,
    hookTimeout: 1_200_000,
  },
});
