// Makes a fresh clone usable. npm runs it on install, on pack, and for a dependency given as a git URL.
import { installDependencies } from "./lib/npm.mjs";
import { root } from "./lib/root.mjs";

// No dependency needs its install script, and this package's own would be this file again.
installDependencies(root, "--ignore-scripts");
await import("./build.mjs");
