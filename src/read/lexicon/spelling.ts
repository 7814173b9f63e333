// How names are put together, and what the names of typedefs and constants say.
import { anyPart, anyWord, wholeName } from "./term.js";

// Words that are run together.
export const GLUED_IN_FRONT = wholeName(
  `(free close open dup create destroy delete del(?!ay ta im iv eg et ib) connect exec get set add new alloc make next init
  find load search peek put push concat recv)(.+)`,
  "freeaddrinfo",
);
export const GLUED_BEHIND = wholeName(
  `(.+?)(free close open dup [mc]?alloc create destroy delete unref init printf split join chr new add search lookup find del
  global default)v?`,
  "strdup",
);
export const NOT_GLUED = anyPart(
  `^(free(ze type list dom d$) close(d r st?)$ open(ed ing er ssl gl cl mp pgp) dupl create[ds]$ delete[ds]$
  connect(ion ed or ing) execut concaten push(ed able)$ set(up ting s$ ter) getter add(r ed it on end) new(line s$ er est)
  alloca maker initi finder load(er ed ing) (re un de)(open init new)$ (en dis is auto)(close open free)$ dedup$ .*model$
  realloc$)`,
  "freeze",
);
export const VERSION_NUMBER = wholeName("v?\\d+", "v2");

// These are matched against a name as it is written. The marks say "pointer" or "string", which a type already does.
export const POINTER_MARK = anyPart("^(p{1,3} pp?z p?sz lp(sz)? pn paz az p?h)(?=[A-Z][a-z])", "ppStmt");
export const STRING_MARK = anyPart("^z(?=[A-Z])", "zSql");
export const CALLBACK_MARK = anyPart("^x(?=[A-Z])", "xCompare");
export const PART_OF_VERSION = anyPart("(?<![A-Za-z\\d])(MAJOR MINOR)$", "X_API_MAJOR");
export const CONVERSION = anyPart("(?<![A-Za-z\\d])[a-z]+2[a-z]+", "num_bn2hex");

/** A header full of `get_…` has a habit, not a prefix. */
export const NO_PREFIX = anyWord(
  `add alloc check clear close compute connect copy count create delete destroy do draw find free get has init is load lookup
  make new on open parse print put read release remove reset run send set start sum to update write`,
  "draw_line",
);
export const TYPE_SUFFIX = anyWord("t s st e struct handle ptr ref", "HostHandle");
export const BEFORE_OBJECT = anyWord("to from for of on in with into", "connectToHost");

// These are matched against the pieces between a typedef's underscores.
/** A typedef of `void` or `void *` with such a name is untyped memory, not a kind of object. */
export const UNTYPED = anyPart(
  "void pointer ^[a-z]{1,2}ptr$ \\b(ptr any data userdata payload buffer mem)(_t)?$",
  "gpointer",
);
export const BOOLEAN_TYPE = anyPart("bool(ean)?(32)?(_t)?$", "x_bool_t");
export const HAS_BOOL = anyPart("bool", "x_bool8");
export const SIZE_TYPE = anyPart("size", "size_t");
export const SIZE_OR_OFFSET_TYPE = anyPart(`${SIZE_TYPE} ptrdiff off(set)?(64)?(_t)?$`, "off64_t");
export const WIDE_INTEGER_TYPE = anyPart("64 intmax intptr", "uintptr_t");
export const TEXT_TYPE = anyPart("(?<!u_?)char8?(_t)?$ utf8", "xmlChar");
export const WIDE_TEXT_TYPE = anyPart("wchar char(16 32)_t unichar utf(16 32) wstr", "char16_t");

export const WIDE_ENCODING = anyWord("utf16 utf32", "from_utf32");
/** `bind_text16`, but not `read_int16`. */
export const OF_UTF16 = anyWord("(?!u?int16 crc16)[a-z]{2,}16(le)?", "bind_text16");

/** Numbers that share this prefix are no alternatives. */
export const NO_FAMILY = anyWord("max min version ver have has use with default sizeof no major minor", "MAX_DEPTH");
export const SET_OF_BITS = anyPart("flag mask bits", "open_flags");
export const MAY_BE_BITS = anyPart("opt perm access", "X_PERM");
