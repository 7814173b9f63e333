// What a count counts, and what speaks against hiding a parameter.
import { phrase } from "./phrase.js";
import { anyPart, anyWord, lastWord, wholeName } from "./term.js";

const { raw } = String;
const GLUED = "(n nb num)?";

/** Things that may each take several elements of an array of numbers. */
export const TUPLES = anyWord(
  `${GLUED}(frames? points? pts vertices verts vertex pixels? pairs? triangles? tris rects? rectangles? quads? rows? coords?
  coordinates? records? tuples? vectors? matrices matrix blocks? sectors? segments? colou?rs? complex)`,
  "num_frames",
);
export const ALWAYS_SEVERAL = anyWord(
  `${GLUED}(pairs? triangles? tris rects? rectangles? quads? tuples? matrices complex)`,
  "npairs",
);
export const SEVERAL_FLOATS = anyWord(`${GLUED}(vertices verts vertex vectors?)`, "vertex_count");
export const SEVERAL_BYTES = anyWord(`${GLUED}(blocks? sectors? records?)`, "nblocks");
/** Whatever an array holds. */
export const ELEMENTS = anyWord(
  `${GLUED}(items? elems? elements? elts? entry entries values? vals? members? memb samples? numbers? ints? integers? floats?
  doubles? words? chars? characters? units? args?)`,
  "n_entries",
);
export const BYTES = anyWord(`${GLUED}(bytes? octets?)`, "nbytes");
/** These say how a count is meant, and not what it counts. */
export const COUNT_FILLER = wholeName(
  "n nb nr no num number of count cnt len length size sz max total used avail valid actual cur current in out cb cch argc cap capacity the i u ui dw w p",
  "total",
);
/** A pointer with such a name may lead to anything. */
export const ANY_CONTENT = lastWord(
  "p ptr pointer d v a s data buf buff buffer base start begin mem memory array arr list vec vector table storage contents? bytes raw items elems elements entries values? vals? in input out output src dst dest pcm",
  "buffer",
);
export const ANY_TEXT = lastWord("str string text txt chars cstr utf8 key msg message body payload", "text");
export const SLICE_TYPE = anyPart("str slice view span text buf token bytes", "string_view");
export const JUST_BARE_COUNT = wholeName("n sz cnt n_?bytes n_?chars num_(bytes chars)", "n");
export const ENDS_IN_SIZE = anyPart("(size sz)$", "bufsize");
export const ROOM = anyWord("max cap capacity room", "max_items");
export const DIMENSION = anyWord("width height rows cols columns pitch \\w*stride w h", "row_stride");
/** How many numbers each tuple has. */
export const PER_TUPLE = wholeName(
  "((n nb num)_?)?(channels dims dimensions components) channel_count",
  "num_channels",
);
export const STRIDE = anyWord("stride step inc[xy]?", "stride");
/** The fields of a picture. */
export const JUST_ROWS = wholeName("rows height h", "height");
export const JUST_PITCH = wholeName("pitch (row_?)?stride row_?bytes bytes_per_(row|line)", "rowstride");
export const JUST_PIXELS = wholeName("pixels buffer data bits", "pixels");
export const BETWEEN_DATA_AND_LENGTH = lastWord(`${STRIDE} offset off start pos flags`, "offset");

/** What tells two of a kind apart, as in `buf_a` and `buf_b`. */
export const WHICH_OF_TWO = anyWord(
  "a b x y p q l r lhs rhs left right first second one other expected actual",
  "buf_left",
);
/** Lists that go item by item with the one beside them. */
export const PARALLEL = lastWord("keys names labels ids weights values vals xs ys zs lengths lens sizes types", "keys");
export const COMPARES_ALL = anyPart("cmp\\b \\b(compare equals? eq same differs? hamming)\\b", "ct_equal");
export const ELEMENT_WISE = anyPart(
  "(cpy move xor swap)\\b \\b(copy add sub subtract mul multiply div divide scale negate blend mix reverse)\\b",
  "bytes_xor",
);

export const COMPARED_WITH = wholeName("expected actual other", "expected");

export const ENUMERATES = anyWord("get enumerate enum list query", "enumerate_devices");
/** It uses up what it gives. */
export const DRAINS = anyWord("read recv receive poll pop take next fetch drain dequeue wait generate", "poll_events");
export const BINDS_VARIABLE = anyWord("bind register watch link attach track monitor", "bind_int");
export const VARIABLE = lastWord("var variable counter flag storage location target", "variable");
export const JUST_POINTER = wholeName("ptr", "ptr");

export const COUNTED_THING = phrase(
  [raw`\b(?:number|count|amount) of ((?:[\w-]+ ?){1,3})`, "The number of points."],
  [raw`\bhow many ((?:[\w-]+ ?){1,2})`, "How many frames to read."],
  [raw`\b(?:size|length|len|count|capacity|measured|counted|given)\b[^.]{0,40}\bin (\w+s)\b`, "Its length in frames."],
);
export const COUNTS_BYTES = phrase([raw`\b(?:in|number of) bytes\b`, "Its size in bytes."]);
export const IN_BITS = phrase([raw`\b(?:in|number of) bits\b`, "The length in bits."]);
export const IS_INTERLEAVED = phrase([
  raw`\binterleav|\bxyz?xy|\bx, ?y(?:, ?z)? (?:pairs|triples)|\bper channel\b|\b(?:two|three|four|[234]) \w+ (?:per|each|for each)\b`,
  "The samples are interleaved.",
]);
export const IS_WRITTEN_LATER = phrase(
  [
    raw`\b(?:updated|written|incremented|set|stored|changed|filled)\b[^.]{0,30}\b(?:(?:after|on|by|with|at|during) (?:each|every|later|subsequent)|whenever|as (?:\w+ ){1,3}(?:is|are) |each time|every time|later\b|from (?:now|then) on)`,
    "It will be updated after each write.",
  ],
  [
    raw`\b(?:keeps|stores|saves|remembers|retains) (?:a |the |this |its )?(?:pointer|address)|\b(?:pointer|address) is (?:kept|retained|remembered)`,
    "The library keeps the pointer.",
  ],
  [raw`\b(?:remain|stay|be kept) (?:valid|alive)|\boutlives?\b|\bkept up.to.date`, "It must remain valid."],
);

export const JUST_GET = wholeName("get", "get");
/** Beside the struct that a call sets up, one of the same type with such a name is only used. */
export const ANOTHER_OF_ITS_KIND = anyWord(
  "parent owner src source from other base template prev previous",
  "parent_node",
);
