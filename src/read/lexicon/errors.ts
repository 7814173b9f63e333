// The words for failure: in the names of types, parameters, codes and functions.
import { anyPart, anyWord, lastWord, wholeName } from "./term.js";

const ERR = "err error";

export const HAS_ERR = anyPart("err", "GError");
export const OF_ERRORS = anyPart("\\b(last)?err exception", "get_lasterror");
export const ENDS_IN_ERROR = lastWord("error", "parse_error");
export const ERROR_OR_STATUS = anyPart("\\berr(msg str buf code num no)?\\b error status", "get_status");
export const ERROR_TYPE = anyWord(`${ERR} exception`, "x_error");
export const ERROR = anyWord(`${ERR} errmsg errstr errbuf errcode errorcode errnum errno`, "errbuf");
export const ERROR_TEXT = anyWord(`(${ERR})(msg message str string ptr p)?`, "errptr");
export const JUST_ERROR = wholeName(`${ERR} errptr errmsg`, "errptr");
export const STANDARD_STREAM = anyWord("std standard", "standard_error");
export const DETAIL_OF_ERROR = anyWord("offset pos position line column count index len length", "error_offset");
export const AMENDS_ERROR = anyWord("prefix", "prefix_error");
export const MESSAGE_OF_ERROR = wholeName("msg message text description", "message");
export const CODE_OF_ERROR = anyPart("code$", "errcode");
export const ERROR_MESSAGE_FIELD = wholeName(`(${ERR})_?(msg message str string) msg`, "error_message");
export const ERROR_CODE_FIELD = wholeName(`(${ERR})(_code)?`, "error_code");

export const SUCCESS_CODE = lastWord(`ok okay success succeeded successful no_?(${ERR}) (${ERR})_none`, "X_NO_ERROR");
export const PLAIN_SUCCESS = wholeName(`((e ${ERR} status result rc)_)?(ok success no_error)`, "E_OK");
export const END_CODE = lastWord("done eof end iter(ation)?_?over no_more(_\\w+)? exhausted", "X_STREAM_END");
export const ORDINARY_CODE = lastWord(
  "row again more pending continue suspended incomplete would_?block in_progress need_\\w+ want_\\w+ warn warning",
  "X_NEED_DICT",
);
const NO_MORE = "e?eof iter(ation)?_?(over end done) no_?more(_\\w+)? end_of_\\w+ exhausted no_?data";
export const NO_MORE_CODE = lastWord(NO_MORE, "X_EOF");
export const ABSENT_CODE = wholeName(`((${ERR} e er status result)_)?e?not_?found`, "ERR_NOT_FOUND");
/** After the library's prefix. The short words are errno's. */
export const STARTS_AS_FAULT = anyPart(
  `^(${ERR} er e)_\\w ^(fail failed failure e(dom range inval no\\w+ io again fault failed max\\w+))$`,
  "ERR_RANGE",
);
export const MAY_BE_A_CODE = anyPart("\\be fail eof iter more found end_of exhausted data", "X_EDOM");
export const INVALID_VALUE = anyWord(`invalid failed bad no none ${ERR}`, "INVALID_HANDLE_VALUE");
export const NAMES_CODE = lastWord("status rc ret code result res reason why ec", "out_status");
export const TRY_AGAIN = anyPart("again block want", "X_WOULDBLOCK");
export const FAULT_CODE = anyWord(`${ERR} e fail failed failure invalid bad unexpected premature`, "X_BAD_END");
export const STATUS_TYPE = anyWord(`status ${ERR} errno result res ret rc \\w*code retval`, "XStatusCode");
export const PLAIN_STATUS_TYPE = lastWord(`(${ERR} status)(_t)?`, "x_status_t");

// Functions that tell about a failure.
export const ERROR_GETTER = anyPart(
  "err(or no msg str code)?\\b \\berror \\bstatus\\b \\bresult_(to_)?str",
  "strerror",
);
export const MESSAGE_GETTER = anyPart("msg message str desc text reason error$", "errmsg");
export const CODE_GETTER = anyPart(`((${ERR})_?(code no num) last_error get_error \\bcode)$`, "errcode");
export const NO_PLAIN_GETTER = anyPart(
  "\\b(set clear free offset line field verbose extended system w)\\b 16",
  "errmsg16",
);
export const TESTS_FOR_ERROR = lastWord(`is_?(${ERR}) failed`, "isError");

// What a function's name says about its integer result.
export const ACTION = anyWord(
  `(put set open commit begin bind reset flush sync init enable disable save start stop connect disconnect close shutdown
  rollback rename lock unlock listen attach detach resize reserve truncate configure add insert delete del remove exec
  clear create register load update config)(16 32 64)?`,
  "open16",
);
/** These fail too, but may give a count or a position when they do not. */
export const ACTION_WITH_VALUE = anyWord(
  "append push submit enqueue run execute process apply seek copy move compact erase store cancel finish unregister encode decode",
  "file_seek",
);
export const SETTER = anyPart("\\bset", "setopt");
export const POLL = anyWord("poll", "connect_poll");
export const ARITHMETIC = wholeName("add update", "add");
export const GIVES_VALUE = anyWord(
  "count size length len index type is has can num number version id cmp compare equal bytes changes",
  "column_count",
);
export const PREDICATE = anyWord("is has can contains exists", "is_empty");
export const ANSWERS = anyWord("is has match matches contains validate", "regex_match");
export const ITERATES = anyWord("next step iterate", "stmt_step");
export const READS_ON = anyPart(
  "\\b(read fetch recv receive pop dequeue advance) next \\bget(c line)\\b",
  "read_header",
);
export const OPENS_HANDLE = anyPart("\\b(create open accept)\\b \\bm?map\\b \\bfind_first\\b open$", "CreateFileW");
export const TRANSFERS = anyPart("read write recv send accept handshake poll fetch flush", "gzread");
export const COMPARES = anyPart("cmp\\b \\bcompare\\b", "oid_strcmp");
export const NAMES_STATUS = anyPart("(status error errno errcode \\b(err state result code))(_v\\d)?$", "get_status");
export const ACTS_ON_STATUS = anyWord(
  "set save load restore run exec eval clear reset push pop write send update verify",
  "save_state",
);
