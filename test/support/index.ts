export * from "./bind.js";
export * from "./libraries.js";
export * from "./packages.js";
export * from "./project.js";
export * from "./type-check.js";
