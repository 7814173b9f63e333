// What one sentence says about ownership.

import { phrases } from "./phrases.js";

export type Claim =
  /** The caller has to release it. */
  | "must-release"
  /** It is newly allocated, or is a new reference. */
  | "fresh"
  /** The caller may not release it, or something else owns it. */
  | "must-not-release"
  /** It lasts as long as something else, which an owned object may also do. */
  | "short-lived"
  /** The function takes an argument over. */
  | "takes"
  /** The function leaves an argument with the caller. */
  | "leaves"
  /** The function frees an argument. */
  | "destroys";

/** Up to `count` words within one clause. */
const gap = (count: number) => String.raw`(?:[\w()'/-]+,? ){0,${count}}?`;

const STEM = "free|releas|destroy|delet|dealloc|de-alloc|dispos|unref|decref|clos|discard|finaliz|clean ?up";
const RELEASE = String.raw`(?:${STEM})(?:e|at|ate|erence)?(?:\(\))?(?:'?e?d|'?ing|red)?\b(?! to (?!avoid|prevent))`;
/** A function whose name has such a word in it. */
const RELEASER = String.raw`(?!close[lrs]|freel|deli|model|defini|infini)\w*(?:free|releas|destroy|del|dealloc|dispos|unref|decref|clos|discard|fini|finaliz|clean|_put|_done|_abort)\w*`;
const CALLER = "(?:the |its )?(?:caller|user|application|client|you|calling \\w+)";
const NOT = "(?:\\bnot|n't|never|cannot|no need to|no longer)";

// Cheap tests, so that the long patterns run, and are compiled, only where they could match.
const OF_RELEASING = new RegExp(`${STEM}|_put|_done|_abort`);
const OF_OWNING = /\bown|belong|manage|borrow|weak|unown|ref.?count|referen|static/;
const OF_LIFETIME =
  /allocated|and return|copy of|malloc|refer|ref ?count|incref|valid|lifetime|internal|point(?:s|er) into/;
const OF_TRANSFER =
  /own|respons|steal|stolen|adopt|consum|takes over|cop[iy]|duplic|ref|retain|keeps|remains|manage|free|releas|destroy|dealloc|delet|invalid|be used|use the/;

const FORBIDDEN = phrases(
  [
    "not|n't|never|no need|no longer",
    `(?:must|should|shall|may|do|does|need|can)(?: ?${NOT}) (?!forget|fail)${gap(4)}(?:${RELEASE}|call ${RELEASER})`,
  ],
  [
    "never|no need to|not to be|not necessary|not required|not responsible",
    `(?:never|no need to|not to be|not necessary to|not required to|not responsible for) ${gap(2)}${RELEASE}`,
  ],
);
/** "Do not free it until…" is about when, and "does not free" about the function. */
const NO_PROHIBITION = /\b(until|before|while|twice|directly|as long as)\b|\bdoes(?: not|n't) (?!need|have)/i;
const OWNED_ELSEWHERE = phrases(
  ["owned |managed ", `(?:owned|managed) (?:internally|by (?!${CALLER}))`],
  ["belong", `belongs? to (?!${CALLER})(?:the (?:library|\\w+\\.)|\\w+\\.)`],
  [" own", `${CALLER} (?:does|do) ?${NOT} (?:own|take ownership|get ownership)`],
  ["not owned", `not owned by ${CALLER}`],
  ["borrowed|weak|owned|owning", `(?:borrowed|weak|unowned|non-owning) (?:reference|pointer)`],
  ["count", `(?:reference ?count|ref.?count) ${gap(5)}(?:is|will) not (?:be )?(?:incre|chang|modif|adjust)`],
  ["incre|add|chang", `(?:not|n't|without) (?:incre\\w+|add(?:ing)?|chang\\w+) ${gap(3)}(?:reference|ref.?count)`],
  ["static", `(?:returns?|pointer to|points to|in) (?:an? |the |one of )?(?:\\w+ )?static(?:ally)? `],
  ["statically", "statically allocated"],
  [
    "automatically|along with|together with",
    `(?:is|are|be) (?:automatically (?:freed|released|destroyed)|(?:freed|released|destroyed) (?:automatically|(?:along|together) with))`,
  ],
);
const OBLIGED = phrases(
  [
    "must|should|shall|need|has to|have to|ponsib|up to|remember|forget|sure to|required|expected",
    `(?:must|should|shall|needs? to|ha(?:s|ve) to|res?ponsible (?:for|to)|responsibility (?:to|for|of)|up to ${CALLER} to|remember to|forget to|sure to|required to|expected to) (?!not |never )(?:(?!after |until |before |when |is )[\\w()'/-]+,? ){0,7}?(?:${RELEASE}|${RELEASER}\\(|(?:call|to|invoke|use) ${RELEASER})`,
  ],
  [
    " with | using | via | through | by calling | by passing ",
    `${RELEASE} ${gap(4)}(?:with|using|via|through|by calling|by passing \\w+ to) (?:a call to |the (?:function )?)?${RELEASER}`,
  ],
  [
    "call |use |pass ",
    `(?:^|[,;:(-] ?|please |always )(?:call|use|pass \\w+ to) ${RELEASER}(?:\\(\\))? ${gap(3)}(?:to ${RELEASE}|to (?:drop|loo?se)|when|after|once)`,
  ],
  [" be called| be used", `${RELEASER}(?:\\(\\))? (?:must|should|has to|needs to) be (?:called|used)`],
  ["free |release ", `(?:^|[,;(] ?|always )(?:free|release) (?:it|this|them|the result|after use|when)\\b`],
  ["() the result|() it", `(?:^|[,;] ?)${RELEASER}\\(\\) (?:the result|it)\\b`],
  ["passed to", `(?:must|should) be passed to ${RELEASER}`],
  [
    " own| frees| releases",
    `${CALLER} (?:then |now |will )?(?:owns?|frees|releases|(?:takes?|gets?|assumes?|receives?|has) (?:over )?(?:the )?ownership)\\b`,
  ],
  ["owned by|belongs to|freed by|released by", `(?:owned by|belongs to|(?:freed|released) by) ${CALLER}`],
  ["ownership", `ownership ${gap(8)}to ${CALLER}`],
);
const FRESH = phrases(
  ["allocated", "(?:newly|freshly|dynamically|heap|new)[ -]allocated"],
  ["alloc", "(?:returns?|^) ?(?:an? |the )?(?:allocated|malloc\\S{0,6}d) "],
  ["malloc", "\\(malloc\\S{0,2}d\\)|\\bto an? malloc\\S{0,6}d "],
  ["to an allocated", "(?:set to point|^(?:an? )?pointer) to an allocated "],
  [
    "reference",
    "(?:returns?|^) ?(?:an? )?new (?:\\w+ ){0,2}reference\\b(?! to| count)|(?:returns?|^) ?(?:an? )?new reference",
  ],
  ["and return", "^(?:create|allocate)s? and returns? an? new "],
  ["copy of", "^(?:returns? )?an? (?:new |deep )?copy of (?!the (?:pointer|\\w+ (?:argument|parameter)))"],
  ["incref", "^incref\\b"],
  ["count", "(?:reference|ref) ?count (?:of|set to|is|will be) (?:1|one|incre)"],
);
const SHORT_LIVED = phrases(
  [
    "valid",
    "valid (?:only )?(?:until(?! it is (?:freed|released|destroyed)| you| freed)|as long as|while|for the (?:life|duration))|only valid",
  ],
  ["lifetime", "lifetime (?:of|is) .{0,40}(?:tied|bound|same)"],
  ["internal", "(?:pointer|points|reference) (?:in)?to (?:an? |the )?(?:\\w+ )?internal"],
  [" into", "(?:pointer|points) into"],
  ["internal", "internal (?:buffer|storage|pointer|string|memory)"],
);

const TAKE = `(?:tak(?:es?|ing|en)|assumes?|acquires?|claims?|gets|gains|receives|transfers?|transferring|pass(?:es|ing)) (?:over )?(?:the |full )?(?:ownership|responsibility)`;
const LEAVES = phrases(
  ["ownership|responsibility|steal|consume", `${NOT} ${gap(1)}(?:${TAKE}|steal|consume)`],
  ["ownership", `ownership ${gap(6)}(?:not (?:be )?(?:transferred|taken|passed)|remains|stays)`],
  ["still |retains|keeps|remains", `${CALLER} (?:still owns|retains|keeps|remains|is still responsible)`],
  ["incre", "\\bincref\\b|(?:increments?|increases?) (?:the |its )?ref|ref(?:erence)? ?count .{0,30}incre"],
  [
    "cop|duplicated|reference",
    "(?:is|are|will be) (?:deep[ -])?(?:copied|duplicated)|(?:makes?|keeps?|stores?|takes?) (?:an? |its own )(?:\\w+ )?(?:copy|reference)",
  ],
  ["free|releas|destroy|dealloc", `(?:will|does|is|are) ?${NOT} (?:be )?(?:free|releas|destroy|dealloc)`],
);
const TAKES = phrases(
  ["ownership|responsibility", `${TAKE}(?<!${CALLER} (?:\\w+ ){1,4}\\w+)(?! ${gap(6)}to ${CALLER})`],
  [
    "ownership",
    `ownership ${gap(10)}(?:transferr?ed|transfers|passe[sd]|moves|moved|taken|given|handed)(?! (?:back )?to ${CALLER})`,
  ],
  [
    "steal|stolen|adopt|takes over|consumed",
    "\\b(?:steals?|stolen|adopts|is adopted|takes over)\\b|(?:is|are|will be) consumed",
  ],
  ["owned by|managed by", `(?:becomes?|will be|is then|is now) (?:owned|managed) by (?!${CALLER})`],
  ["invalid after", "(?:becomes|is) invalid after this (?:function|call)"],
  ["continue to use|longer use", "(?:not continue to|no longer) use the"],
  [
    " after",
    `${CALLER} (?:must|should|may) ?${NOT} (?:\\w+ or )?(?:free|release|destroy|delete) (?:the \\w+|it) after`,
  ],
  [
    "will ",
    "will (?:be (?:automatically )?(?:freed|released|destroyed)|free|release|destroy) .{0,40}(?:when|with|automatically)",
  ],
);
const DESTROYS = phrases(
  [
    "freed|destroyed|deallocated",
    "(?:is|are|will be|gets) (?:also |then |always )?(?:\\w+ and )?(?:freed|destroyed|deallocated)(?<!(?:until|when|after|before) .{0,60})",
  ],
  ["free|destroy|deallocate", "(?:^|and |then |also )(?:free|destroy|deallocate)s? (?:the|an?|it|its|all)\\b"],
  ["be used", `(?:must|can|may|should) ?${NOT} be used (?:again|after|any)`],
);

/** One of these is in every text that has a claim. Markup may yet stand between its words. */
const OF_OWNERSHIP = new RegExp(
  `${STEM}|clean|_put|_done|_abort|own|belong|manage|borrow|weak|static|alloc|ref|valid|lifetime|internal|into|respons|steal|stolen|adopt|consum|over|cop[iy]|duplic|retain|keeps|remains|used|longer|continue|and return`,
  "i",
);

export function mayClaim(text: string): boolean {
  return OF_OWNERSHIP.test(text);
}

export function claimsOf(text: string): Claim[] {
  // The patterns take far longer to compile when they ignore case.
  const sentence = text.toLowerCase();
  return [aboutOutput(sentence), aboutArgument(sentence)].filter((claim) => claim !== undefined);
}

function aboutOutput(sentence: string): Claim | undefined {
  const releasing = OF_RELEASING.test(sentence);
  if (releasing || OF_OWNING.test(sentence)) {
    const forbidden = releasing ? FORBIDDEN(sentence) : undefined;
    const elsewhere = OWNED_ELSEWHERE(sentence);
    // What is left once the negations are cut out may still oblige: "do not use free; call x_free when done".
    const rest = sentence.replace(forbidden ?? "", ";").replace(elsewhere ?? "", ";");
    if (OBLIGED(rest)) return "must-release";
    if (elsewhere || (forbidden && !NO_PROHIBITION.test(sentence))) return "must-not-release";
  }
  if (!OF_LIFETIME.test(sentence)) return undefined;
  if (FRESH(sentence)) return "fresh";
  return SHORT_LIVED(sentence) ? "short-lived" : undefined;
}

function aboutArgument(sentence: string): Claim | undefined {
  if (!OF_TRANSFER.test(sentence)) return undefined;
  // A container that stores an argument without counting it uses up the caller's reference.
  if (/ref(?:erence)? ?count .{0,40}not (?:be )?incre/.test(sentence)) return "takes";
  // "The caller keeps the array, but ownership of its items passes" takes something.
  const leaves = LEAVES(sentence);
  if (TAKES(leaves ? sentence.replace(leaves, ";").replace(/; ?ownership/, ";") : sentence)) return "takes";
  if (leaves) return "leaves";
  return DESTROYS(sentence) ? "destroys" : undefined;
}

const INSTRUMENT = new RegExp(
  String.raw`${RELEASE} ${gap(6)}(?:with|using|via|through|by|by calling|to) (?:an? (?:\w+ )?call to |the (?:function )?|either )?(\w+)`,
  "i",
);

/** The name after "freed with", which is a release function whatever it is called. */
export function instrumentOf(sentence: string): string | undefined {
  return INSTRUMENT.exec(sentence)?.[1];
}

const OBJECT = new RegExp(String.raw`\b${RELEASE} (?:the|its) (\w+(?: \w+){0,3})`, "i");
const AFTER_NOUN = / (?:\w+ing|of|that|which|with|when|by|to|in|after|and|once|via|as|if|for|from|before)\b.*/;

/** The words for what is to be released: `parent` and `device` in "close the parent device when done". */
export function objectOf(sentence: string): string[] {
  return OBJECT.exec(sentence)?.[1]?.toLowerCase().replace(AFTER_NOUN, "").split(" ") ?? [];
}

/** Whether it tells the caller to use the C library's `free`. */
export function namesLibcFree(sentence: string): boolean {
  return /allocated (?:by|with|using) malloc\b|(?<![\w.>]|not (?:be |use |call )?)free ?\(3?\)|\b(?:with|using|via|call|calling|to) (?:the )?(?:(?:stdlib|libc|standard|C) )*free(?=[.,;)]|$| function| when)/i.test(
    sentence.replace(/\b(?:is|responsible|caller|need|needs|have|has) to free\b(?!\()/, ""),
  );
}
