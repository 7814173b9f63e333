// The verbs that C libraries use for making, finding and handing over things.
import { ENDING } from "./endings.js";
import { anyPart, anyWord, lastWord, union } from "./term.js";

const ALLOCATE = anyWord("alloc allocate malloc calloc realloc reallocate", "x_malloc");
const DUPLICATE = anyWord("dup duplicate", "x_dup");
export const NEW = anyWord("new create", "list_new");
/** Makes an object that did not exist before. */
export const CREATE = union("makeList", NEW, ALLOCATE, anyWord("make construct", ""));
export const COPY = union("list_clone", DUPLICATE, anyWord("copy clone", ""));
export const OPEN = anyWord("open connect", "db_open");
export const INIT = anyWord("init initialize initialise", "hash_init");
export const BEGIN = anyWord("begin start", "txn_begin");
/** Makes an object from a description of it. */
export const BUILD = anyWord("parse compile load build prepare spawn deserialize unserialize", "json_parse");
export const MAKE = union("regex_compile", CREATE, COPY, OPEN, INIT, BEGIN, BUILD);
export const CREATE_OR_COPY = union("list_copy", CREATE, COPY);
export const CONSTRUCTS = union("loop_init", NEW, anyWord("init", ""));
export const FROM_ALLOCATOR = union("x_calloc", ALLOCATE, DUPLICATE);
/** Sets up a struct that has no `init`. */
export const STARTS = union("stream_open", CREATE, OPEN, BEGIN);
export const SETUP = anyWord("setup", "cipher_setup");
export const SPECIAL_SETUP = anyWord("custom ro view borrowed array realloc", "num_init_custom");
export const ALLOCATES = anyPart("alloc", "x_zalloc");
export const REALLOCATES = anyPart("\\brealloc", "x_reallocarray");
export const MAKES_MEMORY = anyPart("alloc escape", "url_unescape");
export const RAW_ALLOCATION = anyPart("(str mem)n?_?dup alloc new", "pool_strndup");

/** Takes an object out of its container. */
export const DETACH = anyWord("detach steal pop", "stack_pop");
export const TAKE = anyWord("take steal adopt give owned", "value_take_string");
export const REMOVE = anyWord("remove delete del erase", "list_remove");
/** Adds a reference. */
export const REF = anyWord("ref reference retain incref addref upref", "node_retain");
export const ADDS_REFERENCE = union("face_grab", REF, anyWord("increment grab keep", ""));
export const COUNTING = anyWord("deref refsink lock", "value_refsink");
export const CLAIM = anyWord("request reserve claim", "pin_claim");

export const LEND = anyWord("peek borrow", "queue_peek");
/** Hands out something that another object goes on holding. */
export const ACCESS = union("table_get", LEND, anyWord("get", ""));
export const SEARCH = anyWord("find search lookup next prev previous first last nth at chr rchr", "table_find");
export const LOOK_UP = union("list_nth", ACCESS, SEARCH);
export const MAY_FIND_NOTHING = anyWord("next prev previous pop find search peek get1 detach", "iter_next");
export const FAILS_IF_ABSENT = anyPart("^(new create open connect alloc load init parse)", "open");
export const INTERNS = anyWord("require intern ensure", "atom_intern");

/** Puts something into a container. */
export const ADD = anyWord("add append prepend insert push put attach enqueue register adopt propagate", "list_append");
export const SET = anyWord("set replace assign install", "node_set_parent");
export const STORE = union("table_put", ADD, SET);
export const STORES_ITSELF = anyWord("set0 add0 push0", "key_set0_name");
export const STORES_COPY = anyWord("set1 add1 push1", "key_set1_name");
export const ANY_STORE = union("stack_push0", STORE, STORES_ITSELF, STORES_COPY);
export const NUMBERED = union("cert_get1_key", STORES_ITSELF, STORES_COPY, anyWord("get0 get1", ""));
export const UNCOUNTED = anyWord("get0 set0 add0", "cert_get0_key");
export const ONLY_ASKS = anyWord("get get0 get1 find", "get_added");
export const MERGE = anyWord("merge combine", "table_merge");
export const JOIN = anyWord("join concat", "path_join");
export const PUTS_IN = anyWord(`${STORE} ${REMOVE} merge`, "tree_merge");
export const PUTS_IN_CHAIN = anyWord(`${PUTS_IN} concat`, "chain_concat");
export const JOINS_PARENT = anyWord(`${STORE} child`, "new_child");
export const UPDATES_LIST = anyWord("append prepend insert add push remove delete reverse sort concat", "list_sort");
export const UPDATES_IN_PLACE = anyWord(`${ADD} set clear remove merge join reverse sort`, "list_reverse");
export const UPDATE = anyWord("update", "hash_update");
export const SEND = anyWord("send([a-z] msg)? broadcast submit post", "socket_send");
export const PASSES_ERROR = anyWord("return report raise throw fail", "task_return_error");
export const COMPLETE = anyWord("complete", "call_complete");
export const WRAP = anyWord("wrap", "error_wrap");
export const ENCAPSULATE = anyWord("encapsulate", "player_encapsulate");
export const COPY_OR_REFERENCE = anyWord("reference ref copy clone dup", "array_add_reference");
/** What is made this way only reads the one that it is given. */
export const ONLY_READS = anyWord(`${COPY} child sub reference ref relative like similar template view`, "new_similar");
/** It takes a list of strings, and gives none. */
export const TAKES_A_LIST = anyWord("set free join length strv exec put clean", "strv_length");

/** Computes text or bytes. */
export const RENDER = anyWord(
  `print printf sprintf asprintf format escape unescape quote unquote encode decode encrypt decrypt convert serialize
  stringify dump dumps join concat split replace normalize canonicalize compute generate expand render retrieve
  download substring tokenize extract export compress decompress`,
  "json_dumps",
);
export const PRINTS_TO_HEAP = anyWord("asprintf", "x_asprintf");
export const INTO_TEXT = anyWord("to unparse describe as(?=_(.*_)?(json xml yaml hex)\\b)", "tree_as_json");
export const WRITE = anyWord("write", "doc_write");
export const REWRITES = anyWord("(un)?(escape quote)", "shell_unquote");
export const CUT = anyWord("unescape split tokenize tokenise", "line_split");
/** Does work whose outcome is an object. */
export const PERFORM = anyWord(
  `exec execute query run read decode import generate derive convert describe accept receive recv request render
  capture snapshot extract evaluate eval compute download acquire`,
  "db_query",
);
export const MADE_FROM = anyWord("from scan", "date_from_string");
/** Makes one value from others of its kind. */
export const DERIVE = anyWord(
  "union intersect intersection subtract difference reverse simplify transform scale rotate invert negate slice",
  "region_union",
);
export const CONVERT = anyWord("convert deserialize", "image_convert");
/** Its result is not the one that it was given. */
export const GIVES_ANOTHER = union("server_accept", CREATE, COPY, DETACH, anyWord("build accept", ""));
export const IN_PLACE = anyPart("in_?place", "image_scale_inplace");
export const CAST = anyPart("^(to as)_", "to_reader");

export const VERB = union("db_close", MAKE, DETACH, REF, LOOK_UP, STORE, REMOVE, RENDER, PERFORM, ENDING);
/** After a verb that may only name a part of the library, one of these is the real one. */
export const PLAIN_VERB = anyWord("get get0 get1 peek next find set add", "render_get_window");
/** After one of these, a name describes the input and no longer the action. */
export const PREPOSITION = anyWord("from for by with in of on at via using", "new_from_file");
export const CONJUNCTION = anyWord("to and", "free_to_bytes");
export const BY_NAME = lastWord("(for by)_name", "codec_by_name");
export const BY_KEY = lastWord("by_(id nr index number name)", "item_by_index");
/** Words that add nothing to what a function acts on. */
export const FILLER = anyWord(
  "handle object obj instance struct structure ptr pointer all ex ext x r s t v the a an p impl safe",
  "free_ex",
);
