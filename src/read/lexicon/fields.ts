// What the names and comments of a struct's fields say of the memory that they lead to.
import { casedPhrase, phrase } from "./phrase.js";
import { anyPart, anyWord } from "./term.js";

const { raw } = String;
const TIMES = raw`(?: ?\* ?| (?:x|×|times|by) )`;
/** Neither may stand in a longer expression. */
const OPENS = raw`(?<![\w*+/)\[>.-]|[*+/-] | (?:x|×|times|by) )`;
const CLOSES = raw`(?!\w|\)? ?[*+/]|\)? ?- ?\w| (?:x|×|times|by) )`;

/** The group is a name, if there is one, and its first subscript. */
export const SUBSCRIPTED = casedPhrase([
  raw`((?:\b\w+|^)\[[\w *]+\])(?:\[\w+\])*(?!\[| ?[=!]| (?:is|holds|points|must)\b)`,
  "tag[n]: the kind of each",
]);
/** The group is the factors, and the word after them. */
export const PRODUCT = casedPhrase([raw`${OPENS}(\w+(?:${TIMES}\w+)+${CLOSES}(?:\)? \w+)?)`, "Raw data, dy*h words."]);
/** The group is a name, and the word after it. */
export const SO_MANY = casedPhrase(
  [raw`${OPENS}(\w+ (?:elements|entries|items|values|words|bytes))\b(?! (?:per|each|for|in each)\b)`, "Has n entries."],
  [
    raw`\b(?:[Aa]rray of(?: size| length)?|of (?:size|length)) (?!(?:size|length) )(\w+${CLOSES}(?: \w+)?)`,
    "An array of length n.",
  ],
);
export const MAY_BE_SHORTER = phrase([
  raw`\b(?:last (?:row|line|scanline)|at most|up to|no more than|or less|or fewer)\b`,
  "The last row may not be padded.",
]);
export const MAY_BE_ABSENT = phrase([raw`\b(?:null|optional|if any)\b`, "The mask, or NULL."]);
export const IS_FLEXIBLE = phrase([
  raw`\b(?:flexible|variable|varies|actually|really|longer|struct hack|more follow)`,
  "Variable length.",
]);
export const COUNTS_WHOLE_STRUCT = phrase([raw`\b(?:total|whole|header|struct|record)`, "With the header."]);

export const BITS = anyWord("bits?", "n_bits");
export const JUST_ITEM_SIZE = anyPart("^(elem element elt item member memb entry type)_?(size sz)$", "elem_size");
export const PLACE_IN_ARRAY = anyWord(
  "i pos position idx index offset off cur current cursor head tail top",
  "read_pos",
);
/** A function with such a name may need only a struct's numbers. */
export const NEEDS_NO_DATA = anyPart(
  "size len bytes count valid check alloc like empty width height stride \\b(is has get)\\b",
  "image_size",
);
/** A struct does not free what such a field points to. */
export const NOT_ITS_OWN = anyPart(
  "^(parent owner prev) user \\b(cur current cursor pos out output dest dst)\\b ^next_in$",
  "parent_node",
);
