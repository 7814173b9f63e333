// gcc's code for arm64. `npm test` covers the other compilers and platforms.
import type { Toolchain } from "../learn/decode/builds.js";
import { testLowering } from "../learn/decode/suite.js";

const gcc: Toolchain = {
  name: "gcc for arm64",
  os: "linux",
  arch: "arm64",
  packages: [],
  command: ["aarch64-linux-gnu-gcc", "-s"],
};

for (const flags of ["-O0", "-O2", "-Os", "-O3 -fno-plt -fstack-clash-protection"]) testLowering(gcc, flags);
