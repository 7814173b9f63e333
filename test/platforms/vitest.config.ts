import { defineConfig } from "vitest/config";
import { root } from "../../scripts/lib/root.mjs";
import { CHOSEN, HAS_ALL } from "./support/chosen.js";

const perPlatform = CHOSEN.map((name) => ({
  name,
  include: ["test/platforms/each/*.test.ts"],
  provide: { platformName: name },
}));
const across = HAS_ALL ? [{ name: "across", include: ["test/platforms/*.test.ts"] }] : [];

export default defineConfig({
  root,
  test: {
    maxWorkers: "100%",
    globalSetup: ["test/support/scratch.ts", "test/platforms/support/set-up.ts"],
    projects: [...across, ...perPlatform].map((test) => ({
      root,
      oxc: { target: "es2022" },
      test: { ...test, testTimeout: 600_000, hookTimeout: 600_000 },
    })),
  },
});
