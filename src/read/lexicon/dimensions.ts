// The numbers that give an array its shape, where none of them is its length.
import { phrase } from "./phrase.js";
import { anyPart, anyWord, lastWord, wholeName } from "./term.js";

export const ROW_TOTAL = wholeName("((n num)_?)?rows height h", "num_rows");
export const COLUMN_TOTAL = wholeName("((n num)_?)?(cols columns) width w", "ncols");
/** Beside these, a `matrix` has that shape. Beside a width and a height it may be a transform. */
export const OF_TABLE = anyWord("(n num)?(rows cols columns)", "nrows");
export const MATRIX = lastWord("m mat matrix table grid", "matrix");
/** The distance from one row or item to the next. */
export const SPACING = anyWord("\\w*stride pitch row_?bytes bytes_per_(row line) linesize", "src_stride");
/** The same, always in elements. */
export const INCREMENT = wholeName("inc_?[a-z]", "incx");
export const PIXELS = lastWord("pixels rgba? bgra? argb gray grey", "pixels");
export const WHERE_IN_PICTURE = wholeName("[xy]0? [xy]_?off(set)? left top", "x");
export const OF_TWO = wholeName("((n nb num)_?)?pairs pair_count", "npairs");
export const OF_THREE = wholeName("((n nb num)_?)?(triangles tris) (triangle tri)_count", "triangle_count");
/** Such an array has the corners of triangles, and not one value for each. */
export const CORNERS = lastWord("indices indexes vertices verts triangles tris", "indices");
/** Beside a `T **`, it is how much lies behind a cursor that C moves on. */
export const WHAT_IS_LEFT = anyPart("(left remaining remain)$ \\bavail(able)?\\b", "outbytesleft");
export const SAMPLES = anyWord("(n nb num)?(samples ints integers floats doubles)", "numsamples");
export const COUNT_BEFORE = wholeName("num n nb count", "num");
export const LENGTH_IN_BITS = anyPart(
  "\\bn?bits?_?(len length size count)\\b (len length size)_(in_)?bits$",
  "bit_len",
);
/** With one of these between them, the length is still the memory's, as in `memset`. */
export const FILL_VALUE = wholeName("c ch byte value val fill", "ch");
/** A count with such a word is of whatever the call gives. */
export const OF_WHAT_IS_GIVEN = anyWord("out ret result actual returned output", "ret_count");
export const ENDS_IN_BITS = anyPart("bits$", "keybits");
export const NUMBER_OF_THINGS = anyPart("^(n nb num)_?[a-z]{3,}s$ \\b[a-z]{3,}_(count cnt)$", "ref_count");
export const IS_TERMINATED_LIST = phrase([
  String.raw`\b(?:array|list|table)\b[^.]{0,60}\b(?:terminated|ends? with|ending (?:with|in))|terminated (?:array|list|table)`,
  "An array that ends with a zeroed entry.",
]);
export const ROOM_FOR_OBJECT = anyWord("mem memory storage space workspace scratch", "mem");
