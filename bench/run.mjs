// `npm run bench [group...]`: measures each ratio side by side in one run, and fails where one misses what it must reach.
import { join } from "node:path";
import { installLine, installPackages, PROBES } from "../scripts/lib/debian.mjs";
import { installDependencies } from "../scripts/lib/npm.mjs";
import { root } from "../scripts/lib/root.mjs";

const GROUPS = ["generation", "calls", "structs", "runtimes", "import", "sqlite", "audit"];
const PACKAGES = ["gcc", "g++", "make", "pkg-config", "libsqlite3-dev", "libgit2-dev", "libssl-dev", "bindgen", "time"];

const chosen = process.argv.length > 2 ? process.argv.slice(2) : GROUPS;
if (chosen.some((name) => !GROUPS.includes(name))) {
  console.error(`The groups are ${GROUPS.join(", ")}.`);
  process.exit(2);
}
const missing = installPackages(PACKAGES, { ...PROBES, bindgen: "bindgen --version", time: "time --version" });
if (missing.length > 0) {
  console.error(`The benchmarks cannot run without: ${installLine(missing)}`);
  process.exit(1);
}
await import("../scripts/prepare.mjs");
if (chosen.includes("sqlite")) installDependencies(join(root, "bench/speed"));
if (chosen.includes("runtimes") || chosen.includes("import")) installDependencies(join(root, "test/runtimes"));
if (chosen.includes("runtimes")) installDependencies(join(root, "bench/speed/node26"));

const figure = (value, unit) => `${value >= 100 ? Math.round(value) : value.toPrecision(3)} ${unit}`;
console.log("| What | Ours | Beside | Ratio | Limit |\n|---|---|---|---|---|");
for (const group of chosen) {
  const { measure } = await import(`./speed/${group}.mjs`);
  for (const { what, beside, ours, theirs, unit, must } of measure()) {
    const ratio = ours / theirs;
    const limit = must === undefined ? "" : `${must}×${ratio > must ? ", missed" : ""}`;
    const cells = [what, figure(ours, unit), `${beside}: ${figure(theirs, unit)}`, `${ratio.toFixed(2)}×`];
    console.log(`| ${[...cells, limit].join(" | ")} |`);
    if (ratio > must) process.exitCode = 1;
  }
}
