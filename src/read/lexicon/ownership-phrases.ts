// What comments say about who owns what.
import { stemsOf } from "./endings.js";
import { casedPhrase, phrase } from "./phrase.js";
import { anyWord } from "./term.js";

const { raw } = String;

/** Up to `count` words within one clause. */
const gap = (count: number) => raw`(?:[\w()'/-]+,? ){0,${count}}?`;

const FREE = stemsOf([], "free", "release", "destroy");
const DEALLOCATE = stemsOf(["free"], "release", "destroy");
const DESTROY = stemsOf(["free"], "destroy");
const ANY = `${stemsOf(["unref", "free", "destroy", "release", "close", "delete"], "finalize", "discard")}|de-allocat|clean ?up`;
const RELEASE = raw`(?:${ANY})e?(?:\(\))?(?:'?e?d|'?ing|red)?\b(?! to (?!avoid|prevent))`;
/** A function whose name has such a word in it. */
const RELEASER = raw`(?!close[lrs]|freel)\w*(?:${ANY})\w*`;
const PASS = raw`(?<!need not be |no need to )(?:passed|given|handed|pass \w+) to`;
const FREED_BY = `(?:${FREE})e?d`;
const CALLER = raw`(?:the |its )?(?:caller|user|application|client|you|calling \w+)`;
const NOT = raw`(?:\bnot|n't|never|cannot|no need to|no longer)`;
const MUST = `must|should|shall|needs? to|ha(?:s|ve) to|res?ponsible (?:for|to)|responsibility (?:to|for|of)|up to ${CALLER} to|remember to|forget to|sure to|required to|expected to`;
const TAKE =
  "(?:tak(?:es?|ing|en)|assumes?|acquires?|claims?|gets|gains|receives|transfers?|transferring|pass(?:es|ing)) (?:over )?(?:the |full )?(?:ownership|responsibility)";
const COUNT = "ref(?:erence)? ?count";
const COPIED = "(?:copied|duplicated)";

export const FORBIDDEN = phrase(
  [
    `(?:(?:must|should|shall|may|do|does|need|can) ?${NOT}|cannot) (?!forget|fail)${gap(4)}(?:${RELEASE}|(?:call|${PASS}) ${RELEASER})`,
    "It must not be freed.",
  ],
  [
    `(?:never|no need to|not to be|not necessary to|not required to|not responsible for) ${gap(2)}(?:${RELEASE}|${PASS} ${RELEASER})`,
    "Never free it.",
  ],
);
/** "Do not free it until…" is about when, and "does not free" about the function. */
export const NO_PROHIBITION = phrase(
  [raw`\b(until|before|while|twice|directly|as long as)\b`, "Do not free it twice."],
  [raw`\bdoes(?: not|n't) (?!need|have)`, "It does not free the items."],
);
export const OWNED_ELSEWHERE = phrase(
  [`(?:owned|managed) (?:internally|by (?!${CALLER}))`, "It is owned by the table."],
  [raw`belongs? to (?!${CALLER})(?:the (?:library|\w+\.)|\w+\.)`, "It belongs to the library."],
  [
    `${CALLER} (?:does|do) ?${NOT} (?:own|take ownership|get ownership)|not owned by ${CALLER}`,
    "The caller does not own it.",
  ],
  ["(?:borrowed|weak|unowned|non-owning) (?:reference|pointer)", "Returns a borrowed reference."],
  [
    `(?:reference ?count|ref.?count) ${gap(5)}(?:is|will) not (?:be )?(?:incre|chang|modif|adjust)`,
    "Its refcount is not changed.",
  ],
  [
    raw`(?:not|n't|without) (?:incre\w+|add(?:ing)?|chang\w+) ${gap(3)}(?:reference|ref.?count)`,
    "It does not add a reference.",
  ],
  [
    raw`(?:returns?|pointer to|points to|in) (?:an? |the |one of )?(?:\w+ )?static(?:ally)? |statically allocated`,
    "Returns a static string.",
  ],
  [
    `(?:is|are|be) (?:automatically ${FREED_BY}|${FREED_BY} (?:automatically|(?:along|together) with))`,
    "It is freed along with the tree.",
  ],
);
export const OBLIGED = phrase(
  [
    raw`(?:${MUST}) (?!not |never )(?:(?!after |until |before |when |is )[\w()'/-]+,? ){0,7}?(?:${RELEASE}|${RELEASER}\(|(?:call|to|invoke|use) ${RELEASER})`,
    "It must be passed to widget_free().",
  ],
  [
    raw`${RELEASE} ${gap(4)}(?:with|using|via|through|by calling|by passing \w+ to) (?:a call to |the (?:function )?)?${RELEASER}`,
    "Release it with item_unref.",
  ],
  [
    raw`(?:^|[,;:(-] ?|please |always )(?:call|use|pass \w+ to) ${RELEASER}(?:\(\))? ${gap(3)}(?:to ${RELEASE}|to (?:drop|loo?se)|when|after|once)`,
    "Call item_free() when done.",
  ],
  [raw`${RELEASER}(?:\(\))? (?:must|should|has to|needs to) be (?:called|used)`, "item_free() must be called."],
  [raw`(?:^|[,;(] ?|always )(?:free|release) (?:it|this|them|the result|after use|when)\b`, "A name, free after use."],
  [raw`(?:^|[,;] ?)${RELEASER}\(\) (?:the result|it)\b`, "x_free() the result."],
  [
    raw`${CALLER} (?:then |now |will )?(?:owns?|frees|releases|(?:takes?|gets?|assumes?|receives?|has) (?:over )?(?:the )?ownership)\b`,
    "The caller owns the result.",
  ],
  [`(?:owned by|belongs to|(?:freed|released) by|ownership ${gap(8)}to) ${CALLER}`, "Ownership passes to the caller."],
);
export const FRESH = phrase(
  ["(?:newly|freshly|dynamically|heap|new)[ -]allocated", "A newly allocated string."],
  [raw`(?:returns?|^) ?(?:an? |the )?(?:allocated|malloc\S{0,6}d) `, "Returns a malloc'd string."],
  [
    raw`\(malloc\S{0,2}d\)|\bto an? malloc\S{0,6}d |(?:set to point|^(?:an? )?pointer) to an allocated `,
    "A pointer to an allocated name.",
  ],
  [raw`(?:returns?|^) ?(?:an? )?new (?:reference|(?:\w+ ){1,2}reference\b(?! to| count))`, "Returns a new reference."],
  ["^(?:create|allocate)s? and returns? an? new ", "Creates and returns a new list."],
  [
    raw`^(?:returns? )?an? (?:new |deep )?copy of (?!the (?:pointer|\w+ (?:argument|parameter)))`,
    "Returns a copy of the name.",
  ],
  [raw`^incref\b|${COUNT} (?:of|set to|is|will be) (?:1|one|incre)`, "It has a reference count of 1."],
);
export const SHORT_LIVED = phrase(
  [
    `valid (?:only )?(?:until(?! it is ${FREED_BY}| you| freed)|as long as|while|for the (?:life|duration))|only valid`,
    "It is valid until the next call.",
  ],
  ["lifetime (?:of|is) .{0,40}(?:tied|bound|same)", "The lifetime of the name is tied to the node."],
  [
    raw`(?:pointer|points|reference) (?:in)?to (?:an? |the )?(?:\w+ )?internal|(?:pointer|points) into`,
    "It points into the input.",
  ],
  ["internal (?:buffer|storage|pointer|string|memory)", "Returns the internal buffer."],
);

/** A container that stores an argument without counting it uses up the caller's reference. */
export const NOT_COUNTED = phrase([
  `${COUNT} .{0,40}not (?:be )?incre`,
  "The reference count of val is not incremented.",
]);
export const LEAVES = phrase(
  [`${NOT} ${gap(1)}(?:${TAKE}|steal|consume)`, "It does not take ownership."],
  [`ownership ${gap(6)}(?:not (?:be )?(?:transferred|taken|passed)|remains|stays)`, "Ownership is not transferred."],
  [`${CALLER} (?:still owns|retains|keeps|remains|is still responsible)`, "The caller still owns it."],
  [
    raw`\bincref\b|(?:increments?|increases?) (?:the |its )?ref|${COUNT} .{0,30}incre`,
    "It increments the reference count.",
  ],
  [
    raw`(?:is|are|will be) (?:deep[ -])?${COPIED}|(?:makes?|keeps?|stores?|takes?) (?:an? |its own )(?:\w+ )?(?:copy|reference)`,
    "The key is copied.",
  ],
  [`(?:will|does|is|are) ?${NOT} (?:be )?(?:${DEALLOCATE})`, "The item is not freed."],
);
export const TAKES = phrase(
  [raw`${TAKE}(?<!${CALLER} (?:\w+ ){1,4}\w+)(?! ${gap(6)}to ${CALLER})`, "Takes ownership."],
  [
    `ownership ${gap(10)}(?:transferr?ed|transfers|passe[sd]|moves|moved|taken|given|handed)(?! (?:back )?to ${CALLER})`,
    "Ownership of it passes to the list.",
  ],
  [raw`\b(?:steals?|stolen|adopts|is adopted|takes over)\b|(?:is|are|will be) consumed`, "Steals the reference."],
  [`(?:becomes?|will be|is then|is now) (?:owned|managed) by (?!${CALLER})`, "It becomes owned by the tree."],
  [
    "(?:becomes|is) invalid after this (?:function|call)|(?:not continue to|no longer) use the",
    "It is invalid after this call.",
  ],
  [
    raw`${CALLER} (?:must|should|may) ?${NOT} (?:\w+ or )?(?:${FREE}|delet)e? (?:the \w+|it) after`,
    "You must not free it after this.",
  ],
  [
    `will (?:be (?:automatically )?${FREED_BY}|(?:${FREE})e?) .{0,40}(?:when|with|automatically)`,
    "It will be freed later, with the list.",
  ],
);
export const DESTROYS = phrase(
  [
    raw`(?:is|are|will be|gets) (?:also |then |always )?(?:\w+ and )?(?:${DESTROY})e?d(?<!(?:until|when|after|before) .{0,60})`,
    "The builder is destroyed.",
  ],
  [raw`(?:^|and |then |also )(?:${DESTROY})e?s? (?:the|an?|it|its|all)\b`, "Commits and frees the transaction."],
  [`(?:(?:must|can|may|should) ?${NOT}|cannot) be used (?:again|after|any)`, "It cannot be used again."],
);
export const ALSO_FREES = phrase([raw`\b(?:and|then) (?:${DEALLOCATE})e?s? `, "Stores u in w and releases u."]);
export const FREED = anyWord("freed destroyed deallocated", "is freed");
export const IS_COPIED = phrase([
  raw`\b(is|are|be|gets?) ${COPIED}|makes? (a|its own) (private |internal )?copy|\bcopies\b`,
  "The text is copied.",
]);

// The details of a claim.
export const INSTRUMENT = phrase([
  raw`${RELEASE} ${gap(6)}(?:with|using|via|through|by|by calling|to) (?:an? (?:\w+ )?call to |the (?:function )?|either )?(\w+)`,
  "Free it with item_zap.",
]);
export const RELEASED_OBJECT = phrase([raw`\b${RELEASE} (?:the|its) (\w+(?: \w+){0,3})`, "Close the parent device."]);
export const AFTER_NOUN = phrase([
  raw` (?:\w+ing|of|that|which|with|when|by|to|in|after|and|once|via|as|if|for|from|before)\b`,
  "chip owning it",
]);
export const LIBC_FREE = phrase(
  [
    raw`allocated (?:by|with|using) malloc\b|(?<![\w.>]|not (?:be |use |call )?)free ?\(3?\)`,
    "Release it with free().",
  ],
  [
    raw`\b(?:with|using|via|call|calling|(?<!\b(?:is|responsible|caller|needs?|have|has) )to) (?:the )?(?:(?:stdlib|libc|standard|c) )*free(?=[.,;)]|$| function| when)`,
    "Pass it to the standard free function.",
  ],
);
export const SAYS_FREE = phrase(["free", "Free it."]);
export const NEGATED = phrase([raw`\b(not|never|n't)\b`, "Never free it."]);
export const ON_SUCCESS = phrase([
  raw`\b(on|upon|in case of|after an?) success|\bsuccessful|\bsucceeds\b`,
  "On success it is taken over.",
]);
export const ON_FAILURE = phrase([raw`\b(fail|error)`, "If it fails, free it."]);
export const ON_CONDITION = phrase([raw`\b(if|whether|otherwise|unless)\b`, "It is taken over if it is new."]);
export const BY_THIS_CALL = phrase(["by this (function|call)", "The list is freed by this function."]);
export const OF_RESULT = phrase([raw`\b(return|result)`, "The returned list."]);
export const OF_OUTPUT = phrase([raw`\b(return|result|output|new)`, "The output must be freed."]);
export const OF_WHAT_IS_MADE = phrase([raw`\b(return|result|created|new)`, "The created object."]);
export const INTO_RESULT = phrase([raw`\b(to|by) the (return|result|new)`, "Ownership passes to the new object."]);
export const OF_HANDING_OVER = phrase([raw`\b(ownership|steals|continue|longer)\b`, "Steals it."]);
export const OF_ERROR_MESSAGE = phrase([raw`\berror (message|string)`, "Free the error message."]);

// The opening of a comment.
export const OPENS_WITH_FREEING = phrase([
  raw`^(?:(?:clos|stop|shut|finish|flush|end|terminat|disconnect|clean)\w* (?:.{0,40} )?and )?(?:${DEALLOCATE}|dispos)e?s?\b(?! (?:the |a )?(?:lock|mutex))`,
  "Closes the file and frees it.",
]);
export const OPENS_WITH_CREATING = phrase([
  raw`^(?:(?:use )?this function (?:to )?)?(?:create|allocate|construct)s? (?:and \w+ )?(?:an?|new) `,
  "Creates a reader.",
]);
export const MAY_KEEP_IT = phrase([
  raw`\b(add|append|insert|attach|register|exist|cache|if|or)`,
  "Creates a row and appends it.",
]);
export const OF_FREEING = phrase([raw`\b(${stemsOf(["free", "release"])})`, "Releases all memory."]);
export const OF_DESTROYING = phrase([raw`\b(${DESTROY})`, "Closes and destroys it."]);
export const OF_MEMORY = phrase([
  raw`\b(${stemsOf(["free", "release"])}|memory|resources|destructor|handle)`,
  "Deletes the handle.",
]);
export const OF_STORED_DATA = phrase(
  [raw`\b(disk|file ?system|permanent|irrevers|persist|stored|storage)`, "Removes it from disk."],
  [
    raw`\b(from|in|on) (the|its|a) (\w+ )?(database|repository|server|store|table|directory|archive|index)`,
    "Deletes it from the server.",
  ],
  [raw`\b(its|the|all) (\w+ )?(files?|rows|records|data)\b`, "Destroys all its records."],
);
const ALIAS = "(synonym|alias|same as|equivalent)";
export const ALIAS_OF_RELEASER = phrase([
  `${ALIAS}.*(${DESTROY}|unref)|(${DESTROY}|unref).*${ALIAS}`,
  "A synonym for item_free.",
]);
export const MADE_BY = phrase([
  raw`\b(?:returned|allocated|created|obtained|opened|made) (?:by|from|with|via|using) `,
  "Frees a name returned by x_name.",
]);
export const COUNTS_UP = phrase([
  raw`^(increase|increment|add|take|acquire)s? (the |a |an |one )?(\S+ ){0,2}ref`,
  "Adds a reference.",
]);
export const COUNTS_DOWN = phrase([
  raw`^(decrease|decrement|drop|release)s? (the |a |one )?(\S+ ){0,2}ref(erence)?(.?count| to| on)`,
  "Drops a reference to it.",
]);
export const DEPRECATED = phrase([raw`[@\\]deprecated|for backwards? compat`, "Kept for backward compatibility."]);
export const ONLY_REFERS = casedPhrase([
  raw`^\W*(?:[Ss]ee|sa|copydoc|[Ll]ike|[Ss]ame as|[Aa]s for)\W+(\w+)\W*$`,
  "See db_open().",
]);
