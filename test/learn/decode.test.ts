import { TOOLCHAINS } from "./decode/builds.js";
import { testLowering } from "./decode/suite.js";

const { gcc, clang, armLinux } = TOOLCHAINS;

for (const toolchain of Object.values(TOOLCHAINS)) {
  for (const level of ["-O0", "-O2", toolchain.command[0] === "clang" ? "-Oz" : "-Os"]) testLowering(toolchain, level);
}
testLowering(gcc, "-O3 -msse4.2 -fcf-protection -fstack-clash-protection");
testLowering(gcc, "-O3 -march=haswell -fno-plt -Wl,-z,noseparate-code");
testLowering(clang, "-O3 -march=skylake-avx512");
testLowering(armLinux, "-O3 -march=armv8.3-a -mbranch-protection=standard");
