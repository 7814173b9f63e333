import { platform } from "../support/platform.js";
import { testInside } from "../support/test-inside.js";

const SUITES = ["facade/lifetimes.test.ts", "facade/entangled.test.ts", "facade/graphs.test.ts"];

// The tests of scale would take minutes under qemu. A real arm64 machine runs them, as the native platform.
if (platform.name === "arm64") await testInside(SUITES, /type-checks|30,000 handles|a million/);
else await testInside([...SUITES, "facade/model-based.test.ts"], /type-checks/);
