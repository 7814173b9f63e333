// npx tsx bench/ownership/sample.ts <libraries.json> <library...>
// Prints what is to be labelled. It runs no inference, so whoever labels sees no verdict.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import type { CFunction } from "../../src/c/model.js";
import { spellPrototype } from "../../src/c/spell.js";
import { pointee, resolve } from "../../src/c/types.js";
import { type Library, readLibrary } from "./measure.js";

const SIZE = 30;
const COMMENT_LENGTH = 500;

const hashOf = ({ name }: CFunction): string => createHash("sha256").update(name).digest("hex");

function mayGivePointer({ type }: CFunction): boolean {
  const targets = [pointee(type.result), ...type.params.map((param) => pointee(pointee(param.type) ?? type))];
  return targets.some((target) => target && resolve(target).kind !== "function");
}

const [list = "", ...names] = process.argv.slice(2);
const libraries: Library[] = JSON.parse(readFileSync(list, "utf8"));
for (const library of libraries.filter(({ name }) => names.includes(name))) {
  const functions = readLibrary(library).functions.filter(({ linkage }) => linkage === "external");
  const sample = functions
    .filter(mayGivePointer)
    .sort((a, b) => hashOf(a).localeCompare(hashOf(b)))
    .slice(0, SIZE)
    .sort((a, b) => a.name.localeCompare(b.name));
  console.log(`# ${library.name}: ${sample.length} of ${functions.length} functions`);
  for (const fn of sample) {
    const comment = fn.doc?.replace(/\s+/g, " ").slice(0, COMMENT_LENGTH);
    console.log(`${spellPrototype(fn)}${comment ? ` // ${comment}` : ""}`);
  }
}
