// The words that C libraries use for making, handing over and ending things.

export const wordSet = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));

/** Makes an object that did not exist before. */
export const CREATE = wordSet("new create alloc allocate malloc calloc realloc reallocate make construct");
export const COPY = wordSet("dup duplicate copy clone");
export const OPEN = wordSet("open connect");
export const INIT = wordSet("init initialize initialise");
export const BEGIN = wordSet("begin start");
/** Makes an object from a description of it. */
export const BUILD = wordSet("parse compile load build prepare spawn deserialize unserialize");
/** Takes an object out of its container. */
export const DETACH = wordSet("detach steal pop");
/** Adds a reference. */
export const REF = wordSet("ref reference retain incref addref upref");

/** Hands out something that another object goes on holding. */
export const ACCESS = wordSet("get peek borrow");
export const SEARCH = wordSet("find search lookup next prev previous first last nth at chr rchr");
/** Names a shared instance. */
export const SHARED = wordSet(
  "default current global self instance shared singleton static builtin active main null stdin stdout stderr",
);
/** Names another part of the same structure. */
export const RELATIVE = wordSet("parent owner root child sibling head tail top container");
/** Puts something into a container. */
export const ADD = wordSet("add append prepend insert push put attach enqueue register adopt propagate");
export const SET = wordSet("set replace assign install");
export const REMOVE = wordSet("remove delete del erase");

/** Computes text or bytes. */
export const RENDER = wordSet(`
  print printf sprintf asprintf format escape unescape quote unquote encode decode encrypt decrypt convert serialize
  stringify dump dumps join concat split replace normalize canonicalize compute generate expand render retrieve
  download substring tokenize extract export compress decompress`);
/** As in `bn2hex`. */
export const CONVERSION = /(?<=^|_)[a-z]+2[a-z]+/;
/** Does work whose outcome is an object. */
export const PERFORM = wordSet(`
  exec execute query run read decode import generate derive convert describe accept receive recv request render
  capture snapshot extract evaluate eval compute download acquire`);

/** Makes one value from others of its kind. */
export const DERIVE = wordSet(`
  union intersect intersection subtract difference reverse simplify transform scale rotate invert negate slice`);

/** How surely each verb means that an object's life ends. Where a type has several, the highest releases it. */
export const ENDING: ReadonlyMap<string, number> = new Map(
  Object.entries({
    100: "unref decref unreference",
    90: "free dealloc deallocate",
    80: "destroy dispose destruct",
    70: "release",
    65: "close",
    60: "delete del",
    55: "finalize finalise cleanup fini deinit deinitialize uninit term terminate done exit quit unload teardown",
    50: "discard abort rollback",
    45: "finish end",
    40: "disconnect shutdown drop stop put",
    30: "clear",
  }).flatMap(([rank, verbs]) => verbs.split(" ").map((verb) => [verb, Number(rank)] as const)),
);
/** Ending verbs that are about memory and nothing else. */
export const FREE = wordSet("free dealloc deallocate unref decref unreference");

/** Words that add nothing to what a function acts on. */
export const FILLER = wordSet(
  "handle object obj instance struct structure ptr pointer all ex ext x r s t v the a an p impl safe",
);
/** After one of these, a name describes the input and no longer the action. */
export const PREPOSITION = wordSet("from for by with in of on at via using");
