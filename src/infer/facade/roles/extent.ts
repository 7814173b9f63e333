// Whether a writable pointer with no length of its own leads to one number or to many. Too few would overflow.

import type { CType } from "../../../c/model.js";
import { abiOf, integerOf, pointee, pointsToConst, resolve } from "../../../c/types.js";
import { arrayOf, isBytePointer, isInteger, isSize } from "../../../read/data-types.js";
import * as lex from "../../../read/lexicon/index.js";
import type { Draft, DraftParam } from "../context.js";

export function holdsMany(param: DraftParam, draft: Draft): boolean {
  const { type, words, override } = param;
  const { comment } = param.reading;
  if (override.direction) return override.direction === "in";
  if (isBytePointer(type)) return !words.has(lex.ONE_BYTE);
  if (words.has(lex.COLLECTION) || words.has(lex.ARRAY_MARK)) return true;
  if (comment.says(lex.SO_MANY_VALUES) || (comment.says(lex.IS_AN_ARRAY) && !comment.says(lex.OF_A_MEASURE)))
    return true;
  if (words.has(lex.ONE_NUMBER) || words.has(lex.PLURAL_OF_ONE)) return false;
  if (words.has(lex.MANY)) return isPluralOfValues(param, draft);
  if (draft.words.has(lex.REDUCES) && !draft.words.has(lex.KEEPS_EACH)) return false;
  return mirrorsAnArray(param, draft) || isWhatItWorksOn(param, draft);
}

/** `int *channels` is how many there are, but `double *dashes` are the dashes. */
function isPluralOfValues({ type }: DraftParam, { params }: Draft): boolean {
  const hasCount = params.some((other) => isInteger(other.type) && !other.role && other.words.has(lex.COUNT_OR_LIMIT));
  return hasCount || pointsToFloat(type) || integerOf(pointee(type) as CType)?.size === 2;
}

/** `transpose(const double *src, double *dst)` and `fft(double *re, double *im, int n)`. */
function mirrorsAnArray(param: DraftParam, { params, fn }: Draft): boolean {
  const alike = params.filter((other) => other !== param && arrayOf(other.type) === arrayOf(param.type));
  const isVoid = abiOf(fn.type.result) === "void";
  const inputs = alike.filter(({ type }) => pointsToConst(type));
  // A function that gave one number would return it.
  const isOnlyOutput = isVoid && inputs.length === alike.length;
  const isVague = param.words.isEmpty || param.words.has(lex.OUTPUT) || param.words.has(lex.ENDS_IN_P);
  if (inputs.length > 0) return isOnlyOutput || isVague;
  const [next, count] = [params[param.index + 1], params[param.index + 2]];
  return isVoid && next !== undefined && alike.includes(next) && count !== undefined && isAmount(count, true);
}

/** `mat4_identity(float *m)`, `fill_range(int *out, int start, int count)` and `scale(double *, int, double)`. */
function isWhatItWorksOn(param: DraftParam, { params, fn, words }: Draft): boolean {
  if (words.has(lex.GEOMETRY) && pointsToFloat(param.type)) return true;
  const isOnlyPointer = params.every((other) => other === param || !arrayOf(other.type));
  if (abiOf(fn.type.result) !== "void" || !isOnlyPointer) return false;
  const next = params[param.index + 1];
  if (param.words.isEmpty && next?.words.isEmpty && isInteger(next.type)) return true;
  const isVague = param.words.text.length <= 1 || param.words.has(lex.OUTPUT);
  return isVague && params.some((other) => !other.role && isAmount(other, words.has(lex.GENERATES)));
}

function pointsToFloat(type: CType): boolean {
  return resolve(pointee(type) as CType).kind === "float";
}

/** An `int n` is as often just a number. */
function isAmount({ type, words }: DraftParam, isExpected: boolean): boolean {
  return isInteger(type) && (words.has(lex.AMOUNT) || (words.has(lex.JUST_N) && (isExpected || isSize(type))));
}
