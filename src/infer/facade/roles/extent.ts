// Whether a writable pointer with no length of its own leads to one number or to many. Too few would overflow.
import { abiOf, pointsToConst } from "../../../c/types.js";
import type { Draft, DraftParam } from "../context.js";
import { arrayOf, isBytePointer, isInteger, isSize } from "../data-types.js";
import { anyWord, lastWord, namesCollection, namesMany, OUT_NAME, onlyWord } from "../patterns.js";

const ONE_BYTE = onlyWord("(out_)?(value|val|byte|flag|[rgba]|red|green|blue|alpha|hi|lo|high|low|major|minor)");
const SAYS_ARRAY = /\b(array|vector|buffer) (of|to|that|with|for)\b/i;
const SAYS_MEASURE = /\b(number|length|size)\b/i;
const SAYS_HOW_MANY =
  /\b([2-9]|\d\d+|two|three|four|six|eight)[- ](\w+ )?(values|elements?|entries|numbers|components|int\w*s|floats|doubles)\b/i;
/** Hungarian notation for an array of doubles or of integers. */
const ARRAY_MARK = /^pa(df|n|f) /;
const COUNT = anyWord("n num count len length max");
const PLURAL_OF_ONE = /^(n|num)\b|\b(flags|bytes|seconds|degrees|radians)$/;
const ONE_NUMBER = lastWord(
  "\\w*(len|length|size|count) n num min max sum total mean index idx pos offset written read status value val",
);
const REDUCES = anyWord(`sum total mean average avg median min max minmax argmin argmax dot norm length magnitude count
  variance stddev std rms distance det determinant trace checksum hash crc\\d* find search index get peak product
  first last mode largest smallest entropy area score`);
const KEEPS_EACH = anyWord("prefix cumulative running moving rolling each all cross elementwise");
const GEOMETRY = /\b(mat|vec)\d|\b(matrix|quat|quaternion)\b/;
const GENERATES = anyWord("fill generate range iota sequence");
const AMOUNT = onlyWord("count len length size rows cols");

export function holdsMany(param: DraftParam, draft: Draft): boolean {
  const { type, phrase, doc, override } = param;
  if (override.direction) return override.direction === "in";
  if (isBytePointer(type)) return !ONE_BYTE.test(phrase);
  if (namesCollection(phrase) || ARRAY_MARK.test(phrase)) return true;
  if (SAYS_HOW_MANY.test(doc) || (SAYS_ARRAY.test(doc) && !SAYS_MEASURE.test(doc))) return true;
  if (ONE_NUMBER.test(phrase) || PLURAL_OF_ONE.test(phrase)) return false;
  if (namesMany(phrase)) return isPluralOfValues(param, draft);
  if (REDUCES.test(draft.phrase) && !KEEPS_EACH.test(draft.phrase)) return false;
  return mirrorsAnArray(param, draft) || isWhatItWorksOn(param, draft);
}

/** `int *channels` is how many there are, but `double *dashes` are the dashes. */
function isPluralOfValues({ type }: DraftParam, { params }: Draft): boolean {
  const hasCount = params.some((other) => isInteger(other.type) && !other.role && COUNT.test(other.phrase));
  return hasCount || /Float|16/.test(arrayOf(type) ?? "");
}

/** `transpose(const double *src, double *dst)` and `fft(double *re, double *im, int n)`. */
function mirrorsAnArray(param: DraftParam, { params, fn }: Draft): boolean {
  const alike = params.filter((other) => other !== param && arrayOf(other.type) === arrayOf(param.type));
  const isVoid = abiOf(fn.type.result) === "void";
  const inputs = alike.filter(({ type }) => pointsToConst(type));
  // A function that gave one number would return it.
  const isOnlyOutput = isVoid && inputs.length === alike.length;
  const isVague = param.phrase === "" || OUT_NAME.test(param.phrase) || param.phrase.endsWith("p");
  if (inputs.length > 0) return isOnlyOutput || isVague;
  const [next, count] = [params[param.index + 1], params[param.index + 2]];
  return isVoid && next !== undefined && alike.includes(next) && count !== undefined && isAmount(count, true);
}

/** `mat4_identity(float *m)`, `fill_range(int *out, int start, int count)` and `scale(double *, int, double)`. */
function isWhatItWorksOn(param: DraftParam, { params, fn, phrase }: Draft): boolean {
  if (GEOMETRY.test(phrase) && arrayOf(param.type)?.startsWith("Float")) return true;
  const isOnlyPointer = params.every((other) => other === param || !arrayOf(other.type));
  if (abiOf(fn.type.result) !== "void" || !isOnlyPointer) return false;
  const next = params[param.index + 1];
  if (param.phrase === "" && next?.phrase === "" && isInteger(next.type)) return true;
  const isVague = param.phrase.length <= 1 || OUT_NAME.test(param.phrase);
  return isVague && params.some((other) => !other.role && isAmount(other, GENERATES.test(phrase)));
}

/** An `int n` is as often just a number. */
function isAmount({ type, phrase }: DraftParam, isExpected: boolean): boolean {
  return isInteger(type) && (AMOUNT.test(phrase) || (phrase === "n" && (isExpected || isSize(type))));
}
