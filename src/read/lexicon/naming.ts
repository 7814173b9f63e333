// What helps to name a parameter that the header leaves unnamed, and what calls a function legacy.
import { casedPhrase, phrase } from "./phrase.js";
import { anyWord, wholeName } from "./term.js";

const { raw } = String;

/** A word of a type's name that tells only how a value is stored. */
export const STORAGE = wholeName(
  `[a-z]?u?(int long short char byte word size)\\d* [a-z]?[usif](8 16 32 64) (un)?signed [a-z]?float\\d* [a-z]?double real
  bool(ean)? \\d+ t s e st enum struct type ptr [a-z]`,
  "uint32",
);
/** As the last word of a type's name, it needs the one before. */
export const VAGUE_NOUN = wholeName("data context ctx info handle hs ref id set list params options opts rec", "info");
export const STORES_VALUE = anyWord("set put bind push append insert assign store result", "put_u8");
export const BEFORE_ARGUMENT = anyWord("by from for with", "find_by_id");
/** As the end of many names, it is what they are about. */
export const SHORT_NOUN = wholeName("id fd at to of by in on up op cb db ip io", "id");
export const NEEDS_A_NOUN = wholeName("no not non in", "no");
/** The class that a library passes first to everything. */
export const LIBRARY_CONTEXT = wholeName("ctx ctxt context env environment", "context");

/** The groups of these are an ordinal, and what that argument is. */
export const ARGUMENT_NAMED = casedPhrase([
  raw`\b[Tt]he (\w+) (?:argument|parameter)(?:, | \()([A-Za-z]\w+)[,)] (?:is|must|specifies|gives)`,
  "The second argument (mode) is one of these.",
]);
export const ARGUMENT_DESCRIBED = phrase([
  raw`\bthe (\w+) (?:argument|parameter) (?:is|specifies|gives|holds) (?:a pointer to )?(?:the|an?) (number of \w+|(?:\w+ )??\w+)(?= (?:of|to|for|that|which|in|from)\b|[.,;]|$)`,
  "The second argument is the index of the column.",
]);

const OLD = "(?:legacy|deprecated|obsolete|superseded)";
const CALLABLE = "(?:function|routine|interface|call|api|method|macro|entry point)";
const IS_OLD = raw`(?:now |considered |an? )*${OLD}(?: ${CALLABLE}s?| version| alias| wrapper| name| and| in| since| as of| by|[.,;:]|$)`;
const NAMES = raw`((?:\w+\(\)(?:,? and |,? or |, )?)+)`;

export const MAY_BE_LEGACY = phrase([raw`legacy|deprecated|obsolete|superseded|discouraged`, "It is obsolete."]);
export const THIS_IS_LEGACY = phrase(
  [raw`^(?:note:? |warning:? )?this(?: ${CALLABLE})? (?:is|has been|was) ${IS_OLD}`, "This is a legacy interface."],
  [raw`^\W*${OLD}(?: ${CALLABLE}\b| alias| version of| since| in favou?r| ?[-.,;:!)]|$)`, "Obsolete: use x_open()."],
);
export const THIS_FUNCTION = phrase([raw`^(?:note:? |warning:? )?this ${CALLABLE}\b`, "This function is obsolete."]);
export const THESE_ARE_LEGACY = phrase([
  raw`^these (?:\w+ )?${CALLABLE}s (?:are|have been) ${IS_OLD}`,
  "These routines are deprecated.",
]);
/** The group of each wording lists the functions. */
export const NAMED_AS_LEGACY = phrase(
  [
    raw`(?:^|^the |[,;] (?:the )?)${NAMES}(?: ${CALLABLE}s?)? (?:is|are|has been|have been) ${IS_OLD}`,
    "x_open() is legacy.",
  ],
  [raw`\b${OLD} (?:${CALLABLE}s? )?\(?${NAMES}`, "It replaces the legacy x_open()."],
  [raw`\bolder ${CALLABLE}s? \(?${NAMES}.*\bdiscouraged`, "The older interface x_open() is discouraged."],
);
export const RECOMMENDS = phrase(
  [raw`\b(?:instead|prefer|preferred|recommended|replaced|superseded|in favou?r of)\b`, "It is replaced by x_open2()."],
  [raw`\b(?:use|version of|alias (?:of|for)) (?:the )?\w+(?:_|\()`, "Use x_open2()."],
);
