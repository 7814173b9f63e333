// `npm start`: sets everything up and runs examples/networklib.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { installLine, installPackages } from "./lib/debian.mjs";
import { installDependencies, npm } from "./lib/npm.mjs";
import { root } from "./lib/root.mjs";

const hasCompiler = process.env.CC || spawnSync("cc", ["-E", "-"], { input: "#include <netdb.h>\n" }).status === 0;
const missing = hasCompiler ? [] : installPackages(["gcc", "libc6-dev"]);
if (missing.length > 0) {
  console.error(`The example needs a C compiler. On Debian: ${installLine(missing)}`);
  process.exit(1);
}

await import("./prepare.mjs");
const example = join(root, "examples", "networklib");
installDependencies(example, "--ignore-scripts");
npm(["start"], example);
