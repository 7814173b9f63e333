// What tells whether one piece of memory can stand in for another, and whether the library may free it.
import { phrase } from "./phrase.js";
import { anyPart, anyWord, lastWord } from "./term.js";

const { raw } = String;

/** C may work out where such a pointer stands in what it points into. */
export const PLACE_IN_MEMORY = lastWord(
  "start begin beg first pos position cur current cursor at where end limit",
  "line_start",
);
/** Said beside the name of the function that makes a struct. */
export const MUST_COME_FROM = phrase([
  raw`\b(?:must|has to) (?:come from|(?:be|have been) (?:\w+ ){0,4}(?:obtained|returned|created|made|allocated|added))\b`,
  "It must have been returned by add_column.",
]);
export const NEVER_NULL = phrase([
  raw`\b(?:must not|must never|may not|cannot|can't|can not) be null\b(?!,? (?:if|when|unless))`,
  "It must not be NULL.",
]);
/** A `void *` with such a name is no user data. */
export const OF_DATA = anyPart("buf samples pixels bytes content payload items elements values", "datasamples");
/** A function with such a name may free some of what its object is made of. */
export const FREES_PARTS = anyWord(
  "remove delete del erase pop drop clear purge prune truncate free destroy",
  "list_pop",
);
