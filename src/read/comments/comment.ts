// The parts of a function's comment that rules ask about.

import type { CField, CFunction, CModel, CParam, CRecord } from "../../c/model.js";
import { memoizeObject } from "../../memoize.js";
import * as lex from "../lexicon/index.js";
import { type Direction, directionIn, type Passage, passagesOf } from "./passages.js";
import { type Prose, plainText, proseOf, sentencesOf, textOf } from "./prose.js";
import { inRunningText, underResultHeading } from "./results.js";
import { arithmeticIn } from "./stated-size.js";

const NOTHING = proseOf("");
const HEADING = /^(NAME|DESCRIPTION|[^A-Za-z])+/;
const MARKED_DIRECTION = /^\W*(in\W?out|out)\s*[:\]]/i;
const MAY_GIVE_SIZE = /\*|(?:\d|[A-Z]{2}| (?:x|×|times|by) \w+)\)?\s+[a-z]+s\b/;
const GOES_ON_TO_DESCRIBE = /^ (?:must|should|is|has|holds|points|contains|needs|receives)\b/;
/** A longer comment is about more than one parameter. */
const SHORT_COMMENT = 400;

// One comment may stand above many functions.
const runningText = memoizeObject((passages: Passage[]) => passages.filter(({ kind }) => kind === "text").map(textOf));
const bodyOf = memoizeObject((passages: Passage[]) => proseOf(runningText(passages).join(" ")));
const sentencesIn = memoizeObject((passages: Passage[]) => runningText(passages).flatMap(sentencesOf));
/** A manual's "RETURNS:" lists each outcome with its cause, such as an argument that is NULL. */
const listsOutcomes = ({ kind, label = "" }: Passage): boolean => kind === "result" && /^[A-Z]{2}/.test(label);
const mayBeNull = memoizeObject((passages: Passage[]) => ({
  inBody: lex.NAMED_MAY_BE_NULL.captures(
    [...runningText(passages), ...passages.filter(listsOutcomes).map(textOf)].join(" "),
  ),
  anywhere: lex.PLAINLY_MAY_BE_NULL.captures(passages.map(textOf).join(" ")),
}));

export class Comment {
  /** It stands above this function, or above the one that this macro calls, and not above a group. */
  readonly isOwn: boolean;
  /** It stands above this very function. */
  readonly isDirect: boolean;
  readonly #fn: CFunction;
  readonly #passages: Passage[];
  readonly #isEmpty: boolean;
  #opening: Prose | undefined;
  #result: Prose | undefined;
  #outcome: Prose | undefined;

  constructor(fn: CFunction) {
    this.#fn = fn;
    this.isDirect = fn.doc !== undefined;
    this.isOwn = this.isDirect || fn.call?.callee.doc !== undefined;
    this.#passages = this.isOwn || fn.groupDoc ? passagesOf(fn) : [];
    this.#isEmpty = this.#passages.length === 0;
  }

  /** Whether this function has no comment of its own, and follows the one that `first` stands above. */
  follows(first: Comment): boolean {
    return first.isDirect && first.#fn.doc === this.#fn.groupDoc;
  }

  /** All that stands above this very function. */
  get whole(): Prose {
    return proseOf(this.#fn.doc ?? "");
  }

  /** What stands under no heading. */
  get body(): Prose {
    return this.#isEmpty ? NOTHING : bodyOf(this.#passages);
  }

  /** The first sentence, past any heading that only repeats the function's name. */
  get opening(): Prose {
    if (!this.isDirect) return NOTHING;
    if (this.#opening) return this.#opening;
    let rest = "";
    for (const text of runningText(this.#passages)) rest ||= text.replace(this.#fn.name, "").replace(HEADING, "");
    this.#opening = proseOf(sentencesOf(rest)[0] as string);
    return this.#opening;
  }

  /** What stands under the heading of the result. */
  get result(): Prose {
    this.#result ??= this.#isEmpty ? NOTHING : proseOf(this.#under(({ kind }) => kind === "result"));
    return this.#result;
  }

  /** What it says of the result: under that heading, or else in the sentences about returning. */
  get outcome(): Prose {
    if (this.#isEmpty || this.#outcome) return this.#outcome ?? NOTHING;
    this.#outcome = proseOf(underResultHeading(this.#passages) || inRunningText(this.#passages, this.#fn.name));
    return this.#outcome;
  }

  /** What stands beside a parameter, or else under its heading. */
  about(param: CParam): Prose {
    return param.doc ? proseOf(plainText(param.doc)) : this.underHeading(param);
  }

  underHeading({ name }: CParam): Prose {
    return name && !this.#isEmpty ? proseOf(this.#under(({ names }) => names.includes(name))) : NOTHING;
  }

  /** The running text that may hold for a parameter: all of it if it is short, or else the sentences that name it. */
  around({ name = "" }: CParam): Prose {
    if (!this.isDirect) return NOTHING;
    const passages = this.#passages;
    if (runningText(passages).reduce((length, text) => length + text.length + 1, -1) < SHORT_COMMENT) return this.body;
    const naming = (sentence: string) => sentence.includes(name) && proseOf(sentence).words.includes(name);
    return name ? proseOf(sentencesIn(passages).filter(naming).join(" ")) : NOTHING;
  }

  /**
   * What may give a parameter's size, with its arithmetic: its own text, or else a sentence that goes on from its name.
   * With `isAllAbout`, any sentence will do.
   */
  sizeAbout({ name = "", doc }: CParam, isAllAbout: boolean): Prose {
    if (this.#isEmpty && !doc) return NOTHING;
    const written = (fits: (passage: Passage) => boolean): string => {
      const text = this.#passages.flatMap((each) => (fits(each) ? each.lines : [])).join(" ");
      return MAY_GIVE_SIZE.test(text) ? text : "";
    };
    const own = doc ?? written(({ names }) => names.includes(name));
    if (MAY_GIVE_SIZE.test(own)) return arithmeticIn(own);
    const body = this.isDirect ? written(({ kind }) => kind === "text") : "";
    if (body === "") return NOTHING;
    const rests = sentencesOf(body.replaceAll("`", "")).flatMap((sentence) => {
      const parts = name ? sentence.split(new RegExp(`\\b${name}\\b`)) : [];
      return parts.slice(1).filter((rest) => GOES_ON_TO_DESCRIBE.test(rest));
    });
    return arithmeticIn(rests.length === 0 && isAllAbout && body.length < SHORT_COMMENT ? body : rests.join(" "));
  }

  /** It says that a parameter may be NULL, by its name or as "the third argument". */
  allowsNull({ name }: CParam, index: number): boolean {
    if (this.#isEmpty) return false;
    const { inBody, anywhere } = mayBeNull(this.#passages);
    const ordinal = index > 0 || name ? (lex.ORDINAL.words[index] ?? "last") : undefined;
    return (
      (this.isOwn && anywhere.includes(name as string)) || inBody.some((each) => each === name || each === ordinal)
    );
  }

  directionOf({ name = "", doc }: CParam): Direction | undefined {
    if (this.#isEmpty && !doc) return undefined;
    const isDirected = ({ names, direction }: Passage) => direction && names.includes(name);
    const headed = this.#passages.findLast(isDirected);
    return headed?.direction ?? directionIn(doc && MARKED_DIRECTION.exec(doc)?.[1]);
  }

  #under(fits: (passage: Passage) => boolean): string {
    let text = "";
    for (const passage of this.#passages)
      if (fits(passage)) text = text ? `${text} ${textOf(passage)}` : textOf(passage);
    return text;
  }
}

/** What stands beside a field. */
export function commentOn({ doc }: CField): Prose {
  return proseOf(plainText(doc ?? ""));
}

/** What stands above a struct, and above its typedefs. */
export function typeComment({ doc, typedefNames }: CRecord, { typedefs }: CModel): Prose {
  const above = typedefs.flatMap((each) => (typedefNames.includes(each.name) && each.doc) || []);
  return proseOf(plainText([doc ?? "", ...above].join(" ")));
}
