// What the names of parameters and fields say.
import { LIST } from "./nouns.js";
import { anyPart, anyWord, lastWord, wholeName } from "./term.js";

export const RESULT = anyWord("out result ret", "out_name");
export const OUTPUT = anyWord(`${RESULT} output dest dst`, "dst");
export const RECEIVES = anyWord(
  `${OUTPUT} res return end endptr tail pp pz ppz ppsz new response reply answer`,
  "ppStmt",
);
export const NEW_OUTPUT = anyPart("out \\b(ret res) new", "new_list");
export const STARTS_AS_OUTPUT = anyPart("^(out dest dst)", "outbuf");
export const OUTCOME = anyPart("\\b(out output result)$ ^out_", "json_out");
export const DESTINATION = anyPart("^(de?st out res target to$)", "destination");
export const BUFFER_OR_DESTINATION = anyPart("buf dest dst", "wbuf");
export const NOT_THE_RESULT = anyPart("^(errbuf sep)", "separator");
export const RESPONSE = wholeName("(p_)?(response reply answer)", "reply");
export const VAGUE = anyWord(`${RESULT} res value val`, "out_value");
export const IN_AND_OUT = anyWord("inout in(put)?_out", "len_inout");
export const INPUT_OR_OUTPUT = wholeName("in out input output", "input");
export const IS_READ = anyWord(
  `in input inbuf outbuf inout argv envp env args strv ${LIST} arr vec vector src cursor pos az ap`,
  "envp",
);
export const SOURCE = lastWord("source src input text data buf buffer str string json xml code", "source");
/** Where a parser says how far it got. */
export const REST_OF_INPUT = anyWord("tail end endptr rest remainder", "end_ptr");
export const REST_OF_TEXT = wholeName(`${REST_OF_INPUT} endp end_ptr next saveptr (z pz)_tail`, "saveptr");
export const LIMIT_OF_CURSOR = wholeName("limit end", "Limit");
export const ARGUMENT_VECTOR = anyPart("argc.*\\bargv\\b \\barguments$", "argc_argv");
export const LINE = wholeName("line", "line");

export const POINTER_PREFIX = anyPart("^p[^aro]", "pname");
export const POINTER_SUFFIX = anyPart("(p ptr)$", "dbp");
export const MARKED_POINTER = anyPart(`^p ${POINTER_SUFFIX}`, "pitem");
export const POINTER_TO_POINTER = anyPart("(pp ptr_?ptr ref)$", "png_structpp");
export const RETURN_MARK = anyPart("^r_", "r_key");

export const COLLECTION = lastWord(
  `${LIST} ary arr vec vector matrix mat argv envp buf buffer data table values results samples pixels rgba? histogram
  hist b?box rect quad digest kernel series`,
  "histogram",
);
/** `status`, `pos` and `class` end in an s too. */
export const MANY = anyPart(`[^sou]s$ \\b(${COLLECTION})$`, "points");
export const PLURAL_OR_VECTOR = anyPart("[sv]$", "argv");
export const MAY_BE_MANY = anyPart(`${PLURAL_OR_VECTOR} \\b(${LIST} data)$`, "items");
/** These plurals each name one object. */
const ONE_OBJECT =
  "ss us is as stats ics opts options res addrs params settings contents bytes details creds credentials flags";
export const PLURAL_OF_POINTERS = anyPart(`..s$(?<!${ONE_OBJECT})`, "names");
export const VECTOR_SUFFIX = anyPart(".v$", "strv");
export const ROWS = wholeName("image rows? planes?", "planes");
export const HEAD_OF_LIST = anyPart("list head target", "phead");
export const LIST_ALONE = wholeName("list", "list");

export const CONTEXT = wholeName("ctx ctxt context", "ctx");
export const ENVIRONMENT_FIRST = anyPart(`^(${CONTEXT} env)`, "env");
export const ALLOCATOR = anyPart("allocator", "pAllocator");
export const CONTEXT_OF_RELEASE = anyPart(
  `${ALLOCATOR} ^(${CONTEXT} alloc env heap arena opaque user_?data file func loc)$`,
  "heap",
);
export const CONTAINER = anyWord("parent container owner into dest dst", "container");
export const OWNER = anyWord("owner", "owner");
export const PARENT = anyPart("^(parent owner)", "parentNode");
export const PARENT_ALONE = wholeName("parent", "parent");
export const PARENT_OR_BASE = anyPart("parent base", "base_dir");
export const PREVIOUS = wholeName("prev previous", "prev");
export const NEIGHBOUR = anyWord("next prev rest tail parent", "next_node");
export const TARGET = wholeName("target", "target");
export const PLACE = wholeName("pos position", "pos");
export const SOME_OBJECT = wholeName("obj object self handle item node", "self");
export const OPERAND = wholeName("[a-z] op\\d? src source input inbuf from other rhs", "op1");
export const INNER = anyWord("base inner underlying wrapped delegate next upstream downstream backend", "base_stream");
export const ADDRESS = anyWord("uri url", "base_uri");
export const CAUSE = anyPart("child cause inner", "cause");
export const OUTLIVES = anyWord(
  "parent owner ctx context factory template proto prototype like other orig original old",
  "factory",
);

/** What a releaser may be given beside the pointer. */
export const CALL_SITE = anyPart("^(file func)", "filename");
export const ZERO_WILL_DO = wholeName("flags? line (.*_)?status", "flags");
export const THOROUGHLY = anyPart("^(free destroy unref) deep recurs", "free_segment");

export const DATA = lastWord("data", "cb_data");
export const PLAIN_DATA = wholeName("(user_?)?(data arg ctx)_?(ptr)?", "user_arg");
export const USER_DATA = anyPart(
  "user \\b(payload closure ctx context opaque cookie baton arg app priv client state udata aux ud)\\b",
  "baton",
);
/** Narrower: no buffer goes by these names, as one may by `payload` or `cookie`. */
export const CALLERS_CONTEXT = lastWord(
  `${CONTEXT} baton closure udata user (user client app callback cb)_?(data ptr pointer arg param ctx context)`,
  "user_ctx",
);
/** In a callback, a pointer of this name is what the call is about. */
export const SUBJECT = wholeName("p ptr pointer mem memory address block item element elem value key", "ptr");
export const KEY_OR_NAME = lastWord("key name", "attr_name");
export const NAME = lastWord("name", "tag_name");
export const TEXT_NAME = lastWord("text str string", "label_text");
export const BINARY = anyWord(
  "data bytes blob buf buffer contents? raw binary decode compress encrypt decrypt",
  "get_blob",
);
export const UNTERMINATED = anyWord("buf buffer data next in out", "next_in");
export const PROGRESS = anyPart("^(pos avail cap used)", "avail_out");
export const PRIVATE = anyPart("^(reserved unused pad padding dummy priv private internal)(?![a-z])", "reserved1");

export const OPTIONAL = anyWord("optional maybe or_null", "name_or_null");
export const OPTIONS = lastWord("opts options allocator", "checkout_opts");
export const SETTINGS_OR_STATE = lastWord(
  "opts options config settings params callbacks ctx context state req request handle",
  "config",
);
export const SETTINGS_TYPE = anyWord("opts options config cfg settings params parameters callbacks hooks", "x_params");
export const REPORT = lastWord("stats statistics info extents metrics usage bounds summary", "font_extents");
export const CURSOR = anyWord("it iter iterator cursor pos position prev previous cur current", "iter");
export const CARRIED = lastWord("state seed cursor pos offset iter acc counter", "seed");
export const VERSION = wholeName("version", "version");
export const OWN_SIZE = wholeName("cb_size struct(ure)?_size size_?of_struct", "cbSize");
export const FLAGS = wholeName("flags?", "flags");
export const ENDS_IN_FLAGS = anyPart("flags$", "oflags");
export const ENDS_IN_P = anyPart("p$", "resultp");
export const CHOICE = lastWord("mode kind type format style color colour level method op", "open_mode");
export const SWITCH = anyPart(
  "^(is has use allow should do b)_\\w ^(force enabled? on_?off on recursive recurse verbose overwrite)$",
  "use_cache",
);

export const PATH = anyPart("(file path dir directory folder)(_?name)?$ \\b(fname ur[il])$", "logfile");
export const DISPLAYS = anyPart("\\b(print dump) \\b(show display)\\b", "printlist");
