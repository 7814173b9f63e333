// Looser ways for a comment or a name to tell that an argument is no longer the caller's. They raise only a doubt.
import { stemsOf } from "./endings.js";
import { phrase } from "./phrase.js";
import { anyWord, wholeName } from "./term.js";

const { raw } = String;

const ENDS = `${stemsOf(["free"], "destroy", "dispose", "release", "delete")}|invalidat|consum`;
const THE = "(?:(?:the|this|that) )?(?:(?:old|original|given|passed|input|source) )?";
/** So that "the table lock" is not taken for the table. */
const CLAUSE_ENDS =
  "(?= ?(?:[.,;:)]|$)| (?:itself|yourself|too|as well|afterwards?|on success|and (?:returns|all|its)))";
const SUBJECT = raw`(?:^|[,;:] |\b(?:and|success|call|then) )${THE}(\w+)`;
const USE = "(?:use|touch|access)";
const AFTERWARDS = raw`(?:again|afterwards?|after this|any ?more|any longer|further)\b`;

/** The group of each wording is what ends. */
export const SAID_TO_END = phrase(
  [
    raw`${SUBJECT} (?:is|will be|gets|becomes) (?:(?:also|then|now|always) )?(?:\w+ and )?(?:(?:${ENDS})e?d|invalid|no longer (?:valid|usable))\b(?! (?:when|if|until|once|only|with|by (?!this)))`,
    "On success the original is freed.",
  ],
  [
    raw`(?:^|, |\b(?:and|then|this|it|also|function|call) )(?:${ENDS})(?:e?s|ing) (?:of )?${THE}(\w+)${CLAUSE_ENDS}`,
    "Writes the file and deallocates the handle.",
  ],
  [`${SUBJECT} (?:must|should|may|can) ?not be ${USE}e?d ${AFTERWARDS}`, "b must not be used afterwards."],
  [raw`(?:not|n't|never) ${USE} ${THE}(\w+) ${AFTERWARDS}`, "Do not touch the item any more."],
  [raw`^(?:do not|don't|never) (?:${ENDS})e? ${THE}(\w+)${CLAUSE_ENDS}`, "Do not free the item yourself."],
  [raw`(\w+) (?:now|then|will) belongs? to (?!(?:the )?(?:caller|user|you))`, "The item now belongs to the list."],
  [raw`(?<!caller |user |you )\bbecomes responsible for ${THE}(\w+)`, "The list becomes responsible for the item."],
);
/** What follows one of these need not happen in this call. */
export const SUPPOSES = phrase([
  raw`\b(?:if|when|whenever|until|unless|before|once|whether|while|otherwise)\b`,
  "It is called when the item is freed.",
]);
/** Of the object that a function belongs to, these may mean a lock, or what is stored under its name. */
export const ENDS_LOOSELY = phrase([raw`\b(?:releas|delet|consum)`, "Releases the device."]);
export const PRONOUN = wholeName("it", "it");
export const ANY_ARGUMENT = wholeName(`${PRONOUN} handle pointer object original`, "original");

/** With a result of the argument's own type, the memory may have moved. */
export const RESIZES = anyWord("grow expand extend enlarge reserve resize shrink", "vec_grow");
export const TURNS_INTO = anyWord("into", "builder_into_list");
export const ARTICLE = wholeName("the a an this that given specified", "the");
/** With `un` before it, such a verb takes back what it lent. */
export const OPENS_TO_VIEW = anyWord("map mmap pin lock", "buffer_map");
export const COPIES_THEM = anyWord("copy copies clone clones dup duplicate", "new_copies");
