// The one notion of length. Every entry here is composed from the same few words.
import { anyPart, anyWord, lastWord, wholeName } from "./term.js";

const LEN = "len length";
const EXTENT = `${LEN} size`;
const MEASURE = `${EXTENT} count`;
const NUMBER = "n num";

/** It may give the number of elements behind a pointer, as `buflen`, `nbufs` and `extra_nfds` do. */
export const LENGTH = anyPart(
  `(${MEASURE} sz cnt bytes? capacity cap items elements memb)\\d*$ ^(${NUMBER} cb cch argc avail)\\b _n$ \\bn[a-z]{2,}s$`,
  "buflen",
);
/** Wider, for where it is safer to see a count that is none. */
export const MAY_COUNT = anyWord(`[a-z]*(${MEASURE}) ${NUMBER} nr nb cnt argc n[a-z]+s num[a-z]+`, "nr_items");
/** A length, as against a count of things. */
export const SIZE = anyPart(EXTENT, "addrlen");
export const QUANTITY = anyPart(`${MEASURE} bytes time`, "nbytes");
export const AMOUNT_OF_MEMORY = anyPart(`${MEASURE} bytes ^[ns]$`, "n");
export const SIZE_OR_KIND = anyPart(`${MEASURE} ^type$`, "old_size");
export const NUMBER_CELL = anyPart(`${MEASURE} slot index status ^id`, "out_len");
export const CAPACITY = anyPart("alloc cap reserved asize", "capacity");
export const LIMIT = wholeName("max(_\\w+s)?", "max_items");
export const STARTS_AS_LIMIT = anyPart("^(max total)", "maxitems");
/** These say that it is a length, and not of what. */
export const BARE_LENGTH = wholeName(
  `${NUMBER} (max buf)?(${EXTENT} sz) count cnt argc bytes? items elements max cap capacity`,
  "maxlen",
);
/** These count something else: `block_size` beside data. */
export const OTHER_MEASURE = anyWord(
  "block page chunk window stack pool elem element item struct min initial threads? retry \\w*stride pitch n?bits snaplen",
  "block_size",
);
export const IN_BYTES = anyPart("bytes?$ ^cb\\b", "num_bytes");
export const OUT_AFFIX = anyPart("\\b(out ret)_ _(out p ptr)$", "out_len");
export const AMOUNT_READ = lastWord("read consumed", "bytes_read");
export const ROW_COUNT = lastWord("n?rows?", "nrow");

export const JUST_N = wholeName("n", "n");
export const JUST_COUNT = wholeName("count", "count");
export const JUST_SIZE = wholeName("size sz", "sz");
export const JUST_LENGTH = wholeName(MEASURE, "length");
export const AMOUNT = wholeName(`${MEASURE} rows cols`, "rows");
export const COUNT_OR_LIMIT = anyWord(`${NUMBER} ${LEN} count max`, "num_dashes");

export const TEXT_LENGTH = anyPart(`(${LEN})\\d*(_in_bytes)?$ ^(cb cch n_?bytes? n_?chars? num_bytes)$`, "nByte");
export const OF_OTHER_TEXT = anyWord("max min out output prefix", "max_len");
export const RAW_INPUT = wholeName("in data buf src", "src");
export const OPAQUE_DATA = lastWord(
  `${RAW_INPUT} buffer bytes ptr input content contents msg key value text str s`,
  "msg",
);

export const ITEM_SIZE = wholeName("((item elem element member type)_?)?size width", "elem_size");
export const ITEM_COUNT = wholeName(
  `${NUMBER} count n_?(items memb elem\\w*) (num total)_(items elem\\w*) (item elem\\w*)_count`,
  "nmemb",
);
export const SIZE_THEN_COUNT = wholeName("(item_ elem_)?size_(n_?items n_?memb count n (max)?num)", "size_nitems");
/** Arrays with such names may have one length between them. */
export const PAIRED = wholeName("in input out output src source dst dest a b x y lhs rhs", "lhs");

/** The end of a function's name that has a twin for its size, and the words for that. */
export const CONTENT = anyPart("(data blob content contents bytes buffer payload values)$", "blob_data");
export const BYTE_COUNT = anyWord("size bytes length len", "blob_size");
/** The `size` of anything wider than a byte may be in bytes. */
export const ELEMENT_COUNT = anyWord("length len count", "array_count");

/** A writable pointer with such a name leads to one number, whatever stands beside it. */
export const NEVER_AN_ARRAY = lastWord(`\\w*len ${MEASURE} pos offset outl sent written fd port`, "written");
/** With no length beside it, so does one of these. */
export const ONE_NUMBER = lastWord(
  `\\w*(${MEASURE}) ${NUMBER} min max sum total mean index idx pos offset written read status value val`,
  "total",
);
export const ONE_BYTE = wholeName(
  "(out_)?(value val byte flag [rgba] red green blue alpha hi lo high low major minor)",
  "alpha",
);
export const PLURAL_OF_ONE = anyPart(`^(${NUMBER})\\b \\b(flags bytes seconds degrees radians)$`, "seconds");
/** Hungarian notation for an array of doubles or of integers. */
export const ARRAY_MARK = anyPart("^pa(df n f)_", "padfX");
