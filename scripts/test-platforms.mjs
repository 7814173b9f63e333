// `npm run test:platforms [-- <platform>... <arguments for Vitest>]`: tests the packed product on this machine, and on
// every platform that it can emulate.
import { runVitest } from "./lib/vitest.mjs";
import { PLATFORM_NAMES } from "./platforms/platforms.mjs";

const args = process.argv.slice(2);
const names = args.filter((arg) => PLATFORM_NAMES.includes(arg));
if (names.length > 0) process.env.TEST_PLATFORMS = names.join(",");

await import("./prepare.mjs");
runVitest(["--config", "test/platforms/vitest.config.ts", ...args.filter((arg) => !names.includes(arg))]);
