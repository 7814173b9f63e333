// What the names and comments of a struct's fields say of the memory that they lead to.
import { casedPhrase, phrase } from "./phrase.js";
import { anyPart, anyWord, wholeName } from "./term.js";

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
const LEADS = raw`(?:^|[,:;(.] ?|\b(?:of|size|length|least|holds?|be|for|exactly|is|with|has|have|contains?|needs|receives|writes|points? to) )\(?`;
const UNITS = raw`(?:bytes|octets|char(?:acter)?s|elements|entries|items|values|samples|floats|doubles|ints|integers|words)\b`;
/** The group is one factor or more, and their unit if they have one. */
export const HAS_SIZE = casedPhrase(
  [raw`${LEADS}(?<!\d[.,])(\w+(?:${TIMES}\w+)*\)? ${UNITS})`, "The picture, w*h*4 bytes."],
  [
    raw`\b(?:size|length|least|hold|for|[Aa]rray of)(?: is| of|:| =)? \(?(\w+(?: ?\* ?\w+)+)(?=\)?(?:[.,;]|$| long))`,
    "An array of size rows*cols.",
  ],
);
export const SIZE_DEPENDS = phrase([
  raw`\b(?:or(?! null| more| larger)|if(?! not null| non)|when|unless|max\w*|multiples?|blocks|chunks|groups|first|last|each|per|align\w*|depend\w*|typical\w*|usual\w*|default|recommend\w*|enough|e\.g)\b|_max|[+/] ?\d| - ?\d`,
  "16 or 32 bytes.",
]);
export const START_OF_RUN = wholeName("base buf buffer data bytes head next", "base");
/** NULL beside a count may ask it for that much room, or be all that it needs. */
export const MAKES_ROOM = anyPart(
  "init reserve need require estimate bound measure describe \\b(new create make open setup configure set map query)\\b",
  "buffer_create",
);
export const SPEAKS_OF_NULL = casedPhrase([raw`\b(?:NULL|null)\b(?!-| term)`, "The data may be NULL."]);
export const GROWS_LIST = anyWord("add append push insert resize reserve grow remove clear", "list_append");
export const USED_UP_BY_ASKING = anyWord("events messages pending errors batch changes updates new", "get_events");
export const SECOND_WAY = anyWord("tail last end back selected active", "last_child");
export const FIRST_NODE = anyWord("first head root front begin", "list_first");
export const FILLS_TABLE = anyWord("get list enumerate fill split tokenize", "split_line");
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
export const COUNT_OF_BITS = anyWord("(n num)?bits? bit(len length count size)", "bit_length");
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
