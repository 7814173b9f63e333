// What comments say about NULL, about results, and about what C does with an argument.
import { casedPhrase, phrase, type Wording } from "./phrase.js";
import { anyWord } from "./term.js";

const { raw } = String;

const NO_MEMORY = "(?! (?:more )?memory)";
const ABSENT = `(?:not (?:be )?(?:found|present|set|available|exist)|n't (?:exist|be found)|no${NO_MEMORY} (?:more|such|match)|there (?:is|are|was|were) no${NO_MEMORY}|none|(?:is|was) empty|end of|exhausted)`;
const NULL = raw`null\b(?!.?term)`;

export const NULL_IF_ABSENT = phrase(
  [raw`\bnull\b[^.]{0,60}\b(?:if|when|at)\b[^.]{0,60}${ABSENT}`, "NULL if there is no such entry."],
  [raw`\b(?:if|when)\b[^.]{0,60}${ABSENT}[^.]{0,60}\bnull\b`, "If it is not found, NULL is returned."],
);
export const IF_NOT_NULL = phrase([raw`\bif (not |non-?)null`, "If not NULL, it is set."]);
export const NULL_REFUSED = phrase([
  raw`\b(?:not|never|cannot|n't) be (?:a )?null|\bnon-?null\b|\bnot null\b(?!,)`,
  "It cannot be NULL.",
]);
export const MUST_NOT_BE_NULL = phrase(["must not be null", "It must not be NULL."]);
export const NULL_ALLOWED = phrase(
  [raw`\b(?:(?:may|can|could|might) (?:also )?be (?:a |set to |left )?|or )${NULL}`, "It may be NULL."],
  [
    raw`\b(?:if|when|pass|use)(?: it is| this is| not| non-?)? ?${NULL}|\bif\b[^.]{0,30}\b(non-?|not )null`,
    "Pass NULL for the default.",
  ],
  [raw`\bnull (?:to|for|if|means|is (?:allowed|ok))\b|^\W*optional\b|\(optional\)`, "NULL means no limit."],
);
export const OF_NULL = phrase([raw`\b(null|nullptr|nullable|allow-none|optional(ly)?)\b`, "An optional name."]);
export const OF_ANOTHER_NULL = phrase(
  [raw`\b(not?|never|cannot|can't|mustn't)\b[^.,;]{0,20}\bnull|non-?null`, "It never holds a NULL."],
  [raw`null[- ]terminat|terminat\w+ (\w+ ){0,2}null|null (byte|char)`, "A NULL-terminated list."],
);
export const NAMED_MAY_BE_NULL = casedPhrase(
  [
    raw`\b(?<!(?:member|field|element)s of \W?)(\w+)\b\W*(?:parameter |argument |pointer )?(?:is|may be|can be|might be) (?:also )?(?:an? )?\W?NULL`,
    "The third argument may be NULL.",
  ],
  [raw`\b(\w+)(?: parameter| argument)? is (?=[^.]{0,80}\bor NULL)`, "The second parameter is a name or NULL."],
  [raw`\b(?:pass|passing|give) NULL (?:as|for) (?:the )?\W?(\w+)`, "You may pass NULL as name."],
);
/** These are plain enough to count under any heading. */
export const PLAINLY_MAY_BE_NULL = casedPhrase(
  [raw`\b(\w+) (?:may|can) be NULL`, "name may be NULL."],
  [raw`f (\w+) is (?:not )?NULL`, "If size is not NULL, it is set."],
);
export const ORDINAL = anyWord("first second third fourth fifth sixth seventh eighth ninth", "the third argument");

const SUCCEEDS = raw`(success|succeed|no error|all went|\bok\b)`;
const FAILS = "(error|fail)";
const NEAR = raw`[^.,;\d]{0,30}`;
const ZERO = "(0|zero)";
const NEGATIVE = raw`-1\b|negative|< ?0`;
const QUANTITY = "((?<!error )(number|id)|count|length|size|index|position|offset|descriptor|amount|total)";

export const OF_RETURNING = phrase([raw`\breturn|\b(on|upon)\s+(success|error|failure)`, "It returns 0."]);
export const ZERO_IS_SUCCESS = phrase(
  [raw`(^|returns? |\W )${ZERO}\b${NEAR}${SUCCEEDS}|\band ${ZERO} (on|if|for) success`, "Returns 0 on success."],
  [
    raw`(on|upon|if) success(ful)?,? (it |this |the function )?(returns? )?${ZERO}\b(?! (on|upon|if|for|when|in|otherwise))`,
    "On success, zero is returned.",
  ],
  [`(^|returns? )(a )?non-?zero( value)? (on|upon|if|in case of) (an? )?${FAILS}`, "Non-zero on error."],
  [raw`(^|returns? )${ZERO}(,| or\b)[^.]{0,80}(error|-1|negative)`, "0 or an error code."],
);
export const ZERO_IS_FAILURE = phrase(
  [raw`(^|returns? )(1|true|non-?zero)\b${NEAR}${SUCCEEDS}`, "Returns 1 on success."],
  [
    raw`((?<![-\w<>=] ?|non-?)\b${ZERO}\b|\b(or|and|returns?) ${ZERO}|\bfalse)\W? (on|upon|for|in case of) (an? )?${FAILS}`,
    "FALSE on failure.",
  ],
  [raw`\bfails, the return value is (0|zero|false)\b`, "If it fails, the return value is zero."],
);
export const NEGATIVE_IS_FAILURE = phrase(
  [`(${NEGATIVE}|less than ${ZERO})${NEAR}(${FAILS}|errno|otherwise)`, "-1 on error."],
  [raw`(error|fail\w*|otherwise),?[^.;]{0,30}(${NEGATIVE})`, "On failure it is negative."],
);
export const MINUS_ONE_IS_FAILURE = phrase([raw`\) ?-1\b|\binvalid_\w+`, "It returns (handle)-1 on error."]);
export const RETURNS_VALUE = phrase(
  [raw`(^|returns? |\bor |otherwise,? )(the |an? |its )?(\w+ ){0,2}${QUANTITY}\b`, "The number of rows."],
  [raw`\b(positive|non-?zero callback|callback return)\b|> ?=? ?0`, "A positive value if it is there."],
  [raw`(^|[\s,])1 (if|when) (?![^,.]{0,25}succe)`, "1 if it is empty."],
  [raw`(^|returns? )the (?!error|status|result|value of)[^.;]{0,60}\bor (-1|a negative|< ?0)`, "The port, or -1."],
);
export const RETURNS_COUNT = phrase([
  raw`\breturns the number of (\w+ )?(bytes|characters|items)\b`,
  "It returns the number of bytes.",
]);
export const NAMES_ERROR = phrase([raw`\berror\b`, "0 or an error code."]);
export const NAMES_ERRNO = casedPhrase([raw`\berrno\b`, "It sets errno."]);
export const NAMES_LAST_ERROR = casedPhrase([raw`\b(WSA)?[GS]etLastError\b`, "Call GetLastError."]);
export const IS_THE_MESSAGE = phrase(["^(last )?error (description|message)", "Last error message."]);

export const IS_WRITTEN = phrase(
  [raw`^returns? |\(out[ )]|\b(out(put)?\b|location|receives?|is (stored|returned))`, "Return location for the name."],
  [
    raw`\bwill (be (set|stored|filled|written)|contain|point|hold)|\bto (store|put|return|write)`,
    "Where to store the name.",
  ],
);
export const TO_STORE = phrase([raw`\b(pointer|buffer|which) to store`, "A pointer to store the handle."]);
// Released signatures do not go by Splint's `@out@`.
export const IS_FILLED = phrase([
  raw`^(out(put)?\b(?!@)|(pointer|where|structure|buffer)[^.]{0,30} (store|fill|writ|populat))`,
  "Structure to fill in.",
]);
export const IS_READ_TOO = phrase([raw`\b(on (input|entry)|updated|in/out)\b`, "On input, the room."]);
export const IS_A_LIST = phrase(["^(an? |the )?(null.terminated )?(array|list|vector) of", "An array of names."]);
export const IS_AN_ARRAY = phrase([raw`\b(array|vector|buffer) (of|to|that|with|for)\b`, "A buffer for the samples."]);
export const OF_A_MEASURE = phrase([raw`\b(number|length|size)\b`, "The size of the buffer."]);
export const SO_MANY_VALUES = phrase([
  raw`\b([2-9]|\d\d+|two|three|four|six|eight)[- ](\w+ )?(values|elements?|entries|numbers|components|int\w*s|floats|doubles)\b`,
  "Receives three values.",
]);
const SET_TO = "(?:[Ss]et|[Ii]nitiali[sz]ed?)(?: this| it)? to|[Mm]ust be|[Aa]lways";
export const MUST_BE_SET_TO = casedPhrase([raw`(?:${SET_TO}) ([A-Z]\w+)`, "Set to X_VERSION."]);
export const MUST_BE_ITS_SIZE = casedPhrase([
  raw`(?:${SET_TO}) (?:sizeof|the size of (?:this|the) struct)`,
  "Set to sizeof(x).",
]);
export const IS_A_SWITCH = phrase([raw`^(if true|true (if|to)|whether)\b`, "Whether to wait."]);

const UNCOPIED: Wording = [raw`\b(not|n't|never) (be )?cop(ied|y)|without copying|no copy`, "It is not copied."];
export const IS_NOT_COPIED = phrase(UNCOPIED);
export const IS_KEPT = phrase(
  ["(must|should|has to|needs? to) (remain|stay|be kept|be) (valid|alive|around|available)", "It must remain valid."],
  ["must (outlive|persist|not be (freed|modified|released))", "It must outlive the reader."],
  UNCOPIED,
  [
    raw`keeps? (a |the |this )?(pointer|reference)|(is|are) (kept|retained|stored)|(?<!not |never )retains?\b`,
    "It keeps a pointer.",
  ],
);
export const IS_CALLED_LATER = phrase(
  [
    raw`\b(call(ed|s)?|invoked?s?|runs?)\b[^.]{0,40}\b(later|whenever|from now on|from then on)\b`,
    "It is called whenever a row changes.",
  ],
  [
    raw`^(register|install|store|remember|keep)s?\b|\b(callback|function|handler) is (kept|stored|retained|saved)`,
    "Registers a handler.",
  ],
);
export const IS_CALLED_NOW = phrase([
  raw`\b(is|are) not (kept|stored|retained)|\bonly (\w+ )?during (this|the) call`,
  "It is only used during this call.",
]);
export const REPLACES = phrase([raw`\breplac|until the next call`, "It replaces the earlier one."]);
const LASTS = raw`(?:outlive|persist|(?:remain|stay|be kept|be|live) (?:valid|alive|around|available|open|as long as|at least as long)|not be (?:freed|destroyed|released|closed|deleted))`;
const MUST = "(?:must|should|has to|have to|needs? to)";
/** Its group is what must last. It looks back for that, which is far faster than trying from each letter. */
export const MUST_LAST = phrase(
  [
    raw` (?=${MUST})(?<=([^.;:,]{0,60}) )${MUST} ${LASTS}(?![^.]{0,25}(?:during|duration of|throughout|until) (?:this|the) (?:call|function))`,
    "The pool must outlive the reader.",
  ],
  [
    raw`(?:keeps?|stores?|holds?|retains?) (?:a |the )?(?:pointer|reference) to ([^.;:,]{0,30})`,
    "It keeps a pointer to the pool.",
  ],
  [
    raw`(?:not|n't|never) (?:free|destroy|release|close) ([^.;:,]{0,30}) (?:while|until|before)`,
    "Do not free it while this lives.",
  ],
);
export const LASTS_WITH_HOLDER = phrase([
  raw`\boutlive|\blife ?time\b|\blife of\b|as long as|until [^.]{0,30}(freed|destroyed|closed|released)`,
  "It must outlive the reader.",
]);
