// What a function's name says about how it uses its arguments.
import { anyPart, anyWord, lastWord, wholeName } from "./term.js";

// Whether C holds on to an argument.
export const VISITS = anyWord(
  `foreach each walk iterate visit traverse enumerate sort qsort search find map reduce fold apply exec call invoke lookup
  scan print dump repeat times integrate`,
  "tree_walk",
);
export const SETS_HOOK = anyWord("set hook handler", "commit_hook");
export const INSTALLS = anyWord(`${SETS_HOOK} callback cb install bind attach use assign`, "use_key");
export const COLLECTS = anyWord("add append prepend insert push enqueue register subscribe link", "queue_push");
export const HOLDS_ON = anyWord(`${COLLECTS} init`, "timer_init");
export const ACCUMULATES = anyWord(
  `add append push register subscribe connect listen watch observe schedule queue enqueue submit post spawn defer on once
  every after at atexit thread later async start create new`,
  "signal_connect",
);
/** C has one place for what it is given. */
export const HAS_ONE_PLACE = anyPart(
  "\\b(re)?set (hook handler callback)s?\\b \\b(cb install bind use assign replace)\\b",
  "sethook",
);
/** Each call of `set_timeout` starts another. */
export const SCHEDULES = anyWord("timeout timer interval alarm immediate", "set_timeout");
export const ACTS_ON_ALL = wholeName("(add remove update)_all", "add_all");
export const SETS_UP = anyWord("init initialize setup configure enable", "log_enable");
export const INIT_OR_SETUP = anyPart("init setup", "deflateInit");
export const MAKES_FROM = anyWord("new create open init from", "lexer_from");
export const RESET = anyWord("reset", "lexer_reset");
export const UNCOPIED = anyPart(
  "\\b(static nocopy no_copy cs borrow(ed)? wrap view deserialize for_data from_(mem memory) open_memory)\\b \\w_reference$",
  "create_for_data",
);
export const KEEPS_VARARGS = anyPart("\\bset \\b(config ctrl control)\\b", "setopt");
export const DEFINES = anyWord("(create register)\\d*", "create_function");
export const LISTENS = anyPart("\\b(listener observer subscriber event)", "register_listener");
export const UNLISTENS = anyWord(
  "off remove delete del unregister unsubscribe unwatch unlisten disconnect cancel",
  "emitter_off",
);
/** `on_remove(callback)` adds one, and `remove_if(test)` calls it. */
export const ABOUT_REMOVING = anyWord("on set add register if all foreach", "remove_if");

// Whether it fills a struct in.
export const GETS = anyWord("get stat query", "file_stat");
export const FILLS = anyWord(
  `${GETS} info extents read next peek fetch find lookup parse list create write now current`,
  "time_now",
);
export const INITIALIZES = anyPart("\\b(init initiali[sz]e defaults?)\\d*\\b \\bfrom", "oid_fromstr");
export const ONLY_INITIALIZES = wholeName("init initialize defaults?", "defaults");
export const CHANGES_STRUCT = anyWord(
  "set add update apply merge append push reset transform intersect union",
  "rect_union",
);
export const SHOWS = anyWord(
  "print dump log show format report send write save put free copy use with check",
  "print_stats",
);
export const YIELDS = lastWord("next peek pop poll dequeue", "event_poll");
export const ADVANCE = anyWord("next", "iter_next");

// Whether a pointer to a number is read too, and whether it leads to many.
export const GIVES = anyWord("get query read find tell", "stream_tell");
export const CHANGES_NUMBER = anyWord(
  "swap inc increment dec decrement transform advance update scale negate toggle bump accumulate add double clamp normali[sz]e",
  "int_swap",
);
export const MAKES_VALUE = anyWord(
  "create init new make open alloc parse from generate now current self",
  "thread_self",
);
export const STEPS = anyWord("next rand random step iterate", "rng_next");
export const ONE_TO_ANOTHER = anyPart("\\w_to_\\w", "user_to_device");
export const ENDS_IN_BOOL = lastWord("bool", "config_get_bool");
export const REDUCES = anyWord(
  `sum total mean average avg median min max minmax argmin argmax dot norm length magnitude count variance stddev std rms
  distance det determinant trace checksum hash crc\\d* find search index get peak product first last mode largest
  smallest entropy area score`,
  "vector_mean",
);
export const KEEPS_EACH = anyWord("prefix cumulative running moving rolling each all cross elementwise", "prefix_sum");
export const GEOMETRY = anyPart("\\b(mat vec)\\d \\b(matrix quat quaternion)\\b", "mat4_identity");
export const GENERATES = anyWord("fill generate range iota sequence", "fill_range");
export const STREAMS = anyPart("read write", "gzfread");
/** Its number is how much of the string to use, or how long the result is. */
export const RESHAPES_TEXT = anyWord(
  "repeat left right pad truncate take substr substring slice wrap center head tail skip",
  "str_pad",
);
export const COMPARES_STARTS = anyPart("n(case i)?(cmp equal)\\b", "strncasecmp");
export const ALLOCATION = anyWord("(m c re)?alloc(ate)?\\d*", "x_malloc64");

/** Of a class's factories, `new` calls the one with the earliest of these. */
export const PLAINEST_FIRST = anyWord(
  "new create open init initialize make alloc connect begin lookup prepare parse compile load",
  "db_open",
);
