// The less plain ways in which an argument changes hands.
import { stemsOf } from "./endings.js";
import { phrase } from "./phrase.js";
import { anyPart, anyWord, wholeName } from "./term.js";

const { raw } = String;

const ENDS = stemsOf(["free", "destroy", "release", "close", "delete"], "unref");

/** After a releaser's name or verb, it is for several objects at once. */
export const SEVERAL = wholeName("s v 2 all many multi multiple several both two pair", "multi");
/** The object that a function is a method of, by its address. */
export const SELF = anyWord("self this", "self_p");
export const NULLS_THE_POINTER = phrase(
  [raw`\bnullif`, "It nullifies the caller's reference."],
  [raw`\b(?:sets?|resets?|clears?) (?:[\w'*]+ ){1,4}to null|(?:is|are|be) set to null`, "It sets *item to NULL."],
);
export const OF_ITEMS = phrase([
  raw`\b(?:array|elements?|items?|entries|pointed-to|each|them)\b`,
  "It takes ownership of the items.",
]);

// A flag that says whether the function takes another argument over.
export const FLAG_ENDS = anyPart(raw`\b(auto)?(${ENDS.replaceAll("|", " ")})e?\b`, "close_stream");
export const FLAG_TAKES = anyWord(
  "own owns owned owner ownership adopt transfer steal take takes consume",
  "own_stream",
);
/** With one of these, the end comes later. */
export const LATER = anyWord("on when after with auto autoclose autofree", "close_on_free");
/** These words of a flag's name tell nothing about what it is for. */
export const OF_ANY_FLAG = anyWord(
  `${LATER} do should must b is it flag done end exit finish also too over of the`,
  "should_close",
);
/** The group of each wording is what the flag is about. */
export const FLAG_SAID_TO_END = phrase(
  [raw`\b(?:${ENDS})e?s?(?:\/\w+)? (?:the |this )?(\w+(?: \w+)?)`, "Non-zero to close the stream."],
  [
    raw`(\w+) (?:is|will be|should be|gets|to be) (?:also |automatically )?(?:${ENDS})e?d\b`,
    "If true, src will be closed.",
  ],
);
export const FLAG_SAID_TO_TAKE = phrase(
  [raw`\b(?:ownership of|owns?) (?:the |this )?(\w+(?: \w+)?)`, "If true, it takes ownership of the stream."],
  [raw`(\w+) (?:is|will be|becomes) owned by`, "If true, src is owned by the clip."],
);
export const OF_TRUTH = phrase([raw`\b(?:true|non-?zero|whether|if set(?! to)|if 1|1 to)\b`, "Non-zero to close it."]);
/** The flag is set for what stays the caller's. */
export const FLAG_SPARES = anyWord("no not dont keep leave never", "no_close");
export const SAID_TO_SPARE = phrase([
  raw`\b(?:not|never|n't|keeps?|retains?|leaves?)\b(?<!(?:false|zero|0|otherwise)\b.{0,60})`,
  "If true, it is not closed.",
]);

/** Where a sentence is not about the result, this is as likely a position or a part of some object. */
export const INTERNAL_PART = phrase([
  "internal (?:buffer|storage|pointer|string|memory)",
  "Moves the internal pointer.",
]);
/** Doxygen's mark, as it is left in plain text. */
export const LIST_ITEM = phrase([raw`(?:^| )\\?li `, "li NO_CLEANUP Do not free it."]);
export const RESULT_IS_NEW = phrase([
  raw`\b(?:(?:is|was|been|newly) (?:created|opened|allocated)|(?:an?|the) (?:new|created|opened))\b`,
  "The stream that is created.",
]);
export const LENGTH_FUNCTION = wholeName("len length", "len");
export const AS_OFTEN_A_NOUN = wholeName("owner release transfer delete take", "owner");
export const SOME_HANDLE = wholeName("h hnd handle self this obj object instance inst", "handle");
export const FREE_INSIDE = anyPart("[a-z]free(?!ze type list dom)", "strfreelines");
