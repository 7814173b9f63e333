import { testInside } from "../support/test-inside.js";

await testInside(
  ["platforms/suites/c-runtime.ts", "facade/callbacks.test.ts", "platforms/suites/random-calls.ts"],
  /the façade type-checks/,
);
