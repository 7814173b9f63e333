// A library hands out the objects and strings of the libraries that it includes, and those declare the releasers.
import type { CFunction, CGlobal } from "../c/model.js";
import { callbackOf, pointee, resolve } from "../c/types.js";
import { flatMapped } from "../flat-mapped.js";
import type { Preprocessed } from "../preprocess/model.js";
import { Locator } from "./selection/locator.js";
import type { TranslationUnit } from "./translation-unit.js";

// Most of another library stays unread, so a name has to earn its reading.
const OF_LIFETIME = /free|destroy|release|unref|_ref(erence|_sink)?$|clear_/i;

/** Those that take one pointer, be they functions or variables that point to one. The C library is left out. */
export function readNeighbours(pre: Preprocessed, unit: TranslationUnit): (CFunction | CGlobal)[] {
  const { scope, objects } = unit;
  // Elsewhere a symbol is also looked for in the libraries that the opened one depends on.
  if (scope.types.target.os === "win32") return [];
  const locator = new Locator(pre);
  const files = new Set(pre.files.filter((file) => !scope.ownFiles.has(file) && !locator.isLibc(file)));
  if (files.size === 0) return [];
  const paths = new Set([...files].map(({ path }) => path));
  for (const [name, file] of unit.unread()) if (files.has(file) && OF_LIFETIME.test(name)) scope.readDeferred(name);

  const functions = flatMapped(unit.functions.all(), ({ fn, refusal }) => (refusal ? [] : [fn]));
  return [...functions, ...objects.globals.values()].filter(({ name, place, type }) => {
    const signature = type.kind === "function" ? type : callbackOf(type);
    if (!signature || signature.variadic || !paths.has(place.file) || !OF_LIFETIME.test(name)) return false;
    const [only, more] = signature.params;
    return only && !more && pointee(only.type) && resolve(signature.result).kind !== "record";
  });
}
