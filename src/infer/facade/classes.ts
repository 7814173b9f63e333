// Decides which C types become classes, and of what sort.

import type { CFunction, CType } from "../../c/model.js";
import { callbackOf, pointee, pointsToConst, resolve } from "../../c/types.js";
import { flatMapped } from "../../flat-mapped.js";
import { hasFixedSize } from "../../read/data-types.js";
import { fieldsOfType, type HandleType, handleName, handleTypeOf, isRecord } from "../../read/handle-type.js";
import * as lex from "../../read/lexicon/index.js";
import { classWords, indirectNames } from "../../read/names/class-words.js";
import { pascalCase, words, wordsOf } from "../../read/names/words.js";
import type { Library } from "./library.js";
import type { FacadeClass } from "./model.js";
import type { ClassClaims } from "./names/collisions.js";
import { presetsOf } from "./presets.js";

interface Use {
  pointerType: CType;
  /** The functions that take or give it directly. */
  users: CFunction[];
  /** The library allocates it and the caller frees it. */
  heap: boolean;
  initialized: boolean;
  takenAsConst: boolean;
}

export function findClasses(
  library: Library,
  functions: CFunction[],
): { classes: Map<HandleType, FacadeClass>; claims: ClassClaims } {
  const aliases = indirectNames(library.model);
  const shown = new Set(functions);
  const results = functions.map(({ type }) => resolve(type.result));
  const returned = new Set<HandleType>(flatMapped(results, (type) => (type.kind === "record" ? type.record : [])));
  const classes = new Map<HandleType, FacadeClass>();
  const claims: ClassClaims = { own: [], foreign: [] };
  for (const [type, use] of findUses(library, functions)) {
    const handle = library.ownership.handles.get(type);
    const override = library.overrides.class(type);
    const releasers = use.users.filter((fn) => shown.has(fn) && handle?.releasers.includes(fn.call?.callee ?? fn));
    const facts = { aliases: aliases.get(type) ?? [], users: use.users, releasers, prefixes: library.prefixes };
    const { short, full, spellings } = classWords(type, facts);
    const allocatable =
      isRecord(type) && library.views.has(type) && hasFixedSize(type) && (!use.heap || use.initialized);
    const presets = allocatable ? presetsOf(type, library) : [];
    // What the caller must fill in first is not made by the functions that it is then given to.
    const isCallers =
      presets.some(({ isDemanded }) => isDemanded) && !use.users.some((fn) => wordsOf(fn.name).has(lex.INIT_OR_SETUP));
    const created: FacadeClass = {
      name: "",
      type,
      pointerType: use.pointerType,
      spellings,
      release: handle?.release,
      refCounted: handle?.ref !== undefined,
      storage: allocatable
        ? {
            record: type,
            clear: handle?.clear,
            initialized: use.initialized && !isCallers,
            constWhenRead: use.takenAsConst,
            ...(presets.length > 0 && { presets }),
          }
        : undefined,
      valueLike: allocatable && !use.heap && !use.initialized && !handle?.clear && !handle?.release,
      construction: undefined,
      members: [],
      fields: [],
      independent: override.independent ?? false,
      idleTimeout: override.idleTimeout,
    };
    if (!allocatable && returned.has(type)) created.isAlsoData = true;
    classes.set(type, created);
    claims[type.own ? "own" : "foreign"].push({
      source: handleName(type),
      choices: [pascalCase(short), pascalCase(full), pascalCase(words(handleName(type)))],
      fixed: override.name,
      configPath: ["classes", handleName(type), "name"],
      take: (name) => {
        created.name = name;
      },
    });
  }
  return { classes, claims };
}

function findUses({ ownership }: Library, functions: CFunction[]): Map<HandleType, Use> {
  const uses = new Map<HandleType, Use>();
  const note = (type: CType): Use | undefined => {
    const target = pointee(type);
    const handle = target && handleTypeOf(type);
    if (!handle) return target && note(target);
    if (!uses.has(handle))
      uses.set(handle, { pointerType: type, users: [], heap: false, initialized: false, takenAsConst: false });
    return uses.get(handle);
  };
  for (const fn of functions) {
    const verdicts = ownership.functions.get(fn);
    // The result comes first.
    for (let index = -1; index < fn.type.params.length; index++) {
      const param = index < 0 ? undefined : fn.type.params[index];
      const type = param?.type ?? fn.type.result;
      const callback = callbackOf(type);
      if (callback) for (const each of callback.params) note(each.type);
      const use = note(type);
      if (!use) continue;
      if (use.users.at(-1) !== fn) use.users.push(fn);
      use.takenAsConst ||= param !== undefined && pointsToConst(type);
      const slot = param ? verdicts?.params[index] : verdicts?.result;
      use.heap ||= slot?.ownership === "owned" && !slot.wasLent;
      if (verdicts?.initializes?.param !== index) continue;
      // One function that fills a buffer does not make the others need it first.
      use.initialized ||= wordsOf(fn.name).has(lex.INIT_OR_SETUP) || !wordsOf(param?.name).has(lex.OUTPUT);
    }
  }
  // The library's structs that stand inside these, or that they point to. The loop sees what it adds.
  for (const type of uses.keys()) {
    for (const field of type.own ? fieldsOfType(type) : []) {
      const pointer: CType = resolve(field.type).kind === "record" ? { kind: "pointer", to: field.type } : field.type;
      const inner = handleTypeOf(pointer);
      if (inner?.own && isRecord(inner) && (inner.tag || inner.typedefNames.length > 0)) note(pointer);
    }
  }
  return uses;
}
