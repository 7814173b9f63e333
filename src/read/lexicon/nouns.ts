// The nouns in the names of types and functions that bear on who owns what.
import { anyPart, anyWord, lastWord, wholeName } from "./term.js";

/** Names a shared instance. */
export const SHARED = anyWord(
  "default current global self instance shared singleton static builtin active main null stdin stdout stderr",
  "loop_default",
);
/** Names another part of the same structure. */
export const RELATIVE = anyWord("parent owner root child sibling head tail top container", "node_parent");
export const EXISTING = anyWord(`${SHARED} ${RELATIVE}`, "doc_root");
export const REGISTERED = anyWord(`id index registered ${RELATIVE}`, "codec_from_id");
export const CACHED = anyWord("cached", "font_load_cached");
export const OF_TREE = anyPart("\\b(child sibling)", "node_children");
export const NODE = lastWord("node", "xml_node");
export const NEXT = anyPart("next$", "pNext");
export const ITEM = anyWord("item entry element", "list_item");
export const OF_AN_ENTRY = anyWord(`${ITEM} has is value`, "map_value");

export const LIST = anyWord("list array", "name_list");
export const LIST_SUFFIX = anyPart("list\\b", "slist");
export const OF_MANY = anyPart(`(${LIST} entries items vector)\\b`, "free_entries");
export const HOLDS_MANY = anyPart(`${LIST} entries items vec set`, "NodeSet");
export const COLLECTION_TYPE = anyPart(`(${LIST} vector)$ \\b(vec set queue stack)$`, "strlist");
export const CONTAINER_TYPE = anyPart(`${COLLECTION_TYPE} \\b(hash table map container)$`, "symbol_table");
export const POOL = anyPart("(pool arena obstack)$", "mempool");
export const MEMORY_POOL = anyPart("m(em emory)?_?pool arena", "MemoryPool");
export const ITERATION = anyPart("\\biter", "begin_iteration");
export const ITERATOR_TYPE = anyWord("iter iterator cursor enumeration", "db_cursor");
export const PENDING_WORK = anyWord("operation future promise", "io_future");
export const BUILDER = anyPart("builder dict", "VariantBuilder");
export const CONTEXT_TYPE = anyWord("context", "x_context");
export const ALLOCATOR_TYPE = anyPart("\\balloc", "x_allocator");
export const OBJECT = anyWord("object", "x_object");
export const FILE = anyWord("file", "FILE");
export const FILE_OR_PROCESS = lastWord("file fd fp pid proc", "caps_get_pid");
export const CHANNEL = anyWord("stream source sink socket io transport", "zip_source");
export const PARSED_MESSAGE = anyWord("message msg event query", "bus_event");
export const SENT_MESSAGE = lastWord("msg message pdu packet pkt frame request req job task m(blk buf)", "net_packet");
export const INVOCATION = lastWord("invocation", "MethodInvocation");
export const THREAD = anyWord("thread coroutine fiber", "new_thread");
export const ENVIRONMENT = anyPart("env", "x_getenv");
export const OF_VERSION = anyPart("version", "x_libversion");
export const REENTRANT = lastWord("r", "x_free_r");

/** The first field of a derived type. */
export const BASE_FIELD = anyPart("^(parent base super g?_?object)", "parent_instance");
export const CLASS_SUFFIX = anyWord("class iface interface", "WidgetClass");
export const FLOATING = anyPart("unowned floating", "InitiallyUnowned");

export const MEM = anyWord("mem", "x_mem_strdup");
export const MEMORY = anyWord("mem memory block data buffer buf bytes", "free_buffer");
export const TEXT = anyWord("str string strings strv cstr cstring text chars", "free_string");
/** With the words of the functions that a macro such as `x_free(p)` stands for. */
export const ANY_MEMORY = anyWord(`${MEMORY} ${TEXT} wrapper with context internal`, "free_with_context");
export const OF_BUFFER = anyPart("buffer", "dump_to_buffer");
export const OF_USER_DATA = anyPart("user_?(data ptr pointer) opaque", "get_userdata");
/** Storage that belongs to the object, or a static message. */
export const VIEW = anyWord(
  "data buffer buf contents pixels raw opaque tmp temp ptr pointer row version env strerror errmsg",
  "image_pixels",
);
export const VALUE = anyWord("value", "node_value");
export const KEY = anyPart("_key$", "entry_key");
export const SOME_NAME = anyPart("name$", "file_basename");
export const RESERVE = anyPart("reserve", "buf_reserve");
/** A part of the text that was given, or what a table has for it. */
export const PART_OF_TEXT = anyWord(
  "base basename filename dirname ext extension suffix skip trim strip token env gettext translate crypt",
  "path_extension",
);
export const POSITION = anyWord(
  "(str wcs)(r case n)?(str pbrk tok tokr sep) pointer ptr offset skip prev next find chr search",
  "x_strrstr",
);
/** What a comment may call the thing that is to be released. */
export const ANY_OUTPUT = anyPart(
  "\\b(return result new object handle list string data buffer value)",
  "returned list",
);

export const STATE = wholeName("ctx context state", "ctx");
export const WALKER = anyPart("iter walk cursor reader scanner", "Revwalk");
export const CALLBACK = anyPart("callback cb func handler", "write_callback");
