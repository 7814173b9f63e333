// Every verb, noun and phrase that inference knows. Each has an example, which test/read/lexicon.test.ts runs.
import type { EndingVerb } from "./endings.js";
import type { WordOf } from "./term.js";
import type * as verbs from "./verbs.js";

export * from "./calls.js";
export * from "./counts.js";
export * from "./dimensions.js";
export * from "./endings.js";
export * from "./errors.js";
export * from "./extents.js";
export * from "./fields.js";
export * from "./handing-over.js";
export * from "./lasting.js";
export * from "./lengths.js";
export * from "./marks.js";
export * from "./naming.js";
export * from "./nouns.js";
export * from "./ownership-phrases.js";
export * from "./parameters.js";
export { cueOfAny, type Phrase } from "./phrase.js";
export * from "./said-to-end.js";
export * from "./spelling.js";
export type { Term } from "./term.js";
export * from "./value-phrases.js";
export * from "./verbs.js";

/** A rule may ask for one of these by name, and the compiler checks that the lexicon has it. */
export type Verb =
  EndingVerb | WordOf<typeof verbs.VERB | typeof verbs.NUMBERED | typeof verbs.TAKE | typeof verbs.CLAIM> | "";
export type KnownWord = Verb | WordOf<typeof verbs.PREPOSITION | typeof verbs.CONJUNCTION | typeof verbs.COUNTING>;
export * from "./replacing.js";
