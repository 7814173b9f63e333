// What outlasts a call without the header saying so, and how a function says that it has nothing to give.
import { phrase } from "./phrase.js";
import { anyPart, anyWord, lastWord, wholeName } from "./term.js";

const { raw } = String;

/** It points a cursor at something. */
export const STARTS_WALK = anyPart(
  "init \\b(begin start first last seek reset rewind find iter iterate)\\b",
  "findinit",
);
export const DESCRIPTOR = lastWord("fd fildes filedes fileno descriptor", "out_fd");
/** It writes what was still to be written. */
export const WRITES_THE_REST = anyWord("finish finalize finalise fini end done flush", "writer_finish");
export const REALLOCATOR = anyPart("realloc", "realloc_func");
export const DEALLOCATOR = anyPart("free dealloc", "free_func");
export const JUST_CAPACITY = anyPart("\\b(cap capacity allocated alloced)$", "buf_capacity");
/** A field with such a name counts nothing that a pointer leads to. */
export const COUNTS_EVENTS = anyPart("^(ref use usage hit miss retry error lock call)s?_?(count cnt)$", "refcount");
/** By value, these end a struct that has no other releaser. */
export const LETS_GO = anyWord("drop disconnect", "string_drop");
export const OWN_EXTENT = anyPart("(len length size count dim capacity)$", "vec_dim");
export const GROWS = anyPart("append cat\\b grow resize push insert reserve", "rope_append");
/** It looks for something, which can fail. */
export const LOOKS_FOR = anyWord("exists contains", "key_exists");
/** A constant with such a word is no status, even in a list of them. */
export const NO_CODE = anyWord("flags? max min version size len mode default opt true false", "X_MAX_DEPTH");
export const TRUE_VALUE = lastWord("true yes", "X_TRUE");
/** The flag is set for what stays the caller's. */
export const FLAG_LENDS = wholeName(
  "borrow(ed)? (keep leave)_?(\\w+_)?open (no not dont do_not)_?(close free own destroy)(_\\w+)?",
  "keep_open",
);
export const HANDS_OVER_PLAINLY = anyPart(
  "auto_?(close free destroy)$ \\b(own owned adopt (take transfer)_ownership)$",
  "OPEN_AUTOCLOSE",
);
export const NO_FLAG_ENDING = anyPart("(s er est ed ze dom list)$", "closest");
export const FLAG_SET = anyPart("(flags? opts options mode mask)$", "open_flags");

const NO_FAULT = "(?:(?!error|fail|succe)[^.,;\\d])";
/** Its group is the result that means so. */
export const RESULT_FOR_NOTHING = phrase([
  raw`(?<![\w-])(-1|0|1|zero|false) (?:is returned )?(?:when|if|at|on|for|upon) ${NO_FAULT}{0,30}?\b(?:no (?!error|memory|space|room)|none|nothing|end|empty|eof|exhausted|not found)\b(?![^.,;]{0,30}(?:error|fail))`,
  "1 on success, or 0 when no frames are queued.",
]);
export const RETURNS_LENGTH = phrase([
  raw`(?:^|returns? )(?:the |its )?(?:length|size|(?:number|count) of (?:\w+ )?(?:bytes|octets|char))`,
  "The number of bytes in the buffer.",
]);
export const RETURNS_NUMBER_OF = phrase([raw`(?:^|returns? )(?:the )?(?:number|count) of\b`, "The number of modes."]);
export const TAKES_UNLESS_SET = phrase([
  raw`\b(?:if|when) (?:it is |set to )?(?:false|zero|0)\b(?:(?!\bnot\b|n't|caller)[^.;]){0,50}(?:takes ownership|(?:is|be) (?:closed|freed|destroyed))`,
  "If false, the image takes ownership of the stream.",
]);
export const NEVER_RETURNS = phrase([
  raw`\b(?:never returns?|(?:does|will) not return|(?:doesn|won)'t return)(?: to (?:the|its) caller)?\s*(?:[.;!)]|$)`,
  "It never returns.",
]);
export const JUMPS = lastWord("longjmp", "vm_longjmp");
/** Behind another pointer of its type, it may be where that one's memory ends. */
export const SPAN_END = anyPart("\\b(end endp last limit stop)$ ^(buf str src text data p)end$", "data_end");
export const SPAN_START = anyPart("\\b(start begin beg first ptr pos p cur current cursor)$", "name_start");
/** It may go on using the memory that it is given. */
export const TAKES_MEMORY = anyWord("open reset feed provide supply give map lock pin prepare arm lend", "dma_map");
export const HOLDER = anyWord("parent owner container", "node_get_parent");
export const STORES_TEXT = anyPart("push append intern \\b(add insert put store set write)\\b", "pushlstring");
export const TEXT_END = lastWord("end limit", "name_end");
export const KIND_OF_NUMBER = anyPart(
  "\\b[us]?(short long int float double bit byte word rational) \\b(be le u i)\\d",
  "set_long",
);
export const JUST_BUFFER = wholeName("(n_)?(buf buff buffer)", "buf");
export const JUST_LIST = wholeName("(n_)?(list array)", "list");
