import { defaultExclude, defineConfig } from "vitest/config";

export default defineConfig({
  // Node 20 has no `using` syntax, so tests and generated code are lowered.
  oxc: { target: "es2022" },
  test: {
    include: ["test/**/*.test.ts"],
    exclude: [...defaultExclude, "test/platforms/**"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Vitest would leave a core idle, and these tests mostly wait for compilers and other processes.
    maxWorkers: "100%",
    execArgv: ["--expose-gc"],
    globalSetup: "test/support/scratch.ts",
  },
});
