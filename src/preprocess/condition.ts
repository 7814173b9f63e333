import { decodeCharacter, decodeInteger } from "../text/literals.js";
import type { Expander } from "./expander.js";
import { placeOf } from "./model.js";
import type { Session } from "./session.js";
import { fail, type PpToken } from "./token.js";

/** An `intmax_t` or a `uintmax_t`. */
interface Value {
  value: bigint;
  unsigned: boolean;
}

const PRECEDENCE = new Map(
  [",", "?", "||", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >>", "+ -", "* / %"].flatMap((operators, level) =>
    operators.split(" ").map((operator) => [operator, level] as const),
  ),
);
const TRUE: Value = { value: 1n, unsigned: false };
const FALSE: Value = { value: 0n, unsigned: false };
const truth = (holds: boolean): Value => (holds ? TRUE : FALSE);

function wrap(value: bigint, unsigned: boolean): Value {
  return { value: unsigned ? BigInt.asUintN(64, value) : BigInt.asIntN(64, value), unsigned };
}

/** Evaluates the expression of an `#if`. Where `live` is false, a part is read but its faults do not count. */
export class Condition {
  private readonly directive: PpToken;
  private readonly input: Expander;
  private readonly session: Session;
  private token: PpToken | undefined;

  constructor(directive: PpToken, input: Expander, session: Session) {
    this.directive = directive;
    this.input = input;
    this.session = session;
    this.token = input.next();
  }

  evaluate(): bigint {
    const { value } = this.expression(0, true);
    if (this.token) this.expected("an operator");
    return value;
  }

  private expression(lowest: number, live: boolean): Value {
    let left = this.operand(live);
    for (let operator = this.token; operator; operator = this.token) {
      const level = PRECEDENCE.get(operator.text);
      if (level === undefined || level < lowest) break;
      this.token = this.input.next();
      const holds = left.value !== 0n;
      if (operator.text === "?") {
        left = this.input.nested(operator, () => this.choice(holds, level, live));
      } else if (operator.text === "&&" || operator.text === "||") {
        const settled = holds === (operator.text === "||");
        const right = this.expression(level + 1, live && !settled);
        left = truth(settled ? holds : right.value !== 0n);
      } else {
        const right = this.expression(level + 1, live);
        left =
          binary(operator.text, left, right, live) ?? fail(operator, `division by zero in #${this.directive.text}`);
      }
    }
    return left;
  }

  private choice(holds: boolean, level: number, live: boolean): Value {
    const first = this.expression(0, live && holds);
    this.expect(":");
    const second = this.expression(level, live && !holds);
    return wrap((holds ? first : second).value, first.unsigned || second.unsigned);
  }

  private operand(live: boolean): Value {
    const token = this.token ?? this.expected("a value");
    if (token.kind === "punctuator" && !"(+-~!".includes(token.text.length === 1 ? token.text : "?"))
      this.expected("a value");
    const defined = token.text === "defined" && this.defined(token);
    this.token = this.input.next();
    if (token.kind === "punctuator") return this.input.nested(token, () => this.unary(token.text, live));
    if (token.kind !== "identifier") return this.literal(token);
    if (this.token?.text === "(" && token.text !== "defined") this.passUnknownCall(token, live);
    // `true` is a keyword from C23 on, and an unknown name before.
    const version = token.text === "true" ? this.session.macros.get("__STDC_VERSION__")?.body[0]?.text : undefined;
    return truth(defined || Number.parseInt(version ?? "0", 10) > 202000);
  }

  /** A call of what is no macro is 0 where that is harmless, or is the best that can be done. */
  private passUnknownCall(name: PpToken, live: boolean): void {
    // Tests such as `__has_feature` ask for what only some compilers have.
    if (live && !name.text.startsWith("__has_")) {
      const message = `#${this.directive.text} calls ${name.text}, which is not a macro`;
      const hint = "add the folder of the header that defines it with -I, or define it with -D";
      if (this.session.missingIncludes.size === 0) fail(name, message, hint);
      this.session.warn({ message: `${message}; it counts as 0`, place: placeOf(name), hint, strict: true });
    }
    for (let depth = 1; depth > 0; ) {
      this.token = this.input.nextUnexpanded() ?? fail(name, `the arguments of ${name.text} are never closed`);
      if (this.token.text === "(") depth++;
      else if (this.token.text === ")") depth--;
    }
    this.token = this.input.next();
  }

  private unary(operator: string, live: boolean): Value {
    if (operator === "(") {
      const inner = this.expression(0, live);
      this.expect(")");
      return inner;
    }
    const { value, unsigned } = this.operand(live);
    if (operator === "!") return truth(value === 0n);
    return wrap(operator === "-" ? -value : operator === "~" ? ~value : value, unsigned);
  }

  private defined(keyword: PpToken): boolean {
    const first = this.input.nextUnexpanded();
    const name = first?.text === "(" ? this.input.nextUnexpanded() : first;
    if (name?.kind !== "identifier" || (name !== first && this.input.nextUnexpanded()?.text !== ")")) {
      fail(keyword, "defined needs the name of a macro");
    }
    return this.session.macros.has(name.text);
  }

  private literal(token: PpToken): Value {
    // Decoding is slower than copying.
    this.input.charge(token.text.length, token);
    const integer = token.kind === "number" ? decodeInteger(token.text) : undefined;
    if (integer) return wrap(integer.value, integer.unsigned || integer.value >> 63n !== 0n);
    const character = token.kind === "char" ? decodeCharacter(token.text, this.session.target) : undefined;
    if (!character) fail(token, `#${this.directive.text} takes integers, and ${token.text} is not one`);
    return wrap(character.value, character.prefix === "L" ? !this.session.target.wcharSigned : character.prefix !== "");
  }

  private expect(text: string): void {
    if (this.token?.text !== text) this.expected(`"${text}"`);
    this.token = this.input.next();
  }

  private expected(what: string): never {
    const where = this.token ? `before ${this.token.text}` : "at its end";
    return fail(this.token ?? this.directive, `#${this.directive.text} lacks ${what} ${where}`);
  }
}

const ARITHMETIC: Record<string, (a: bigint, b: bigint) => bigint | boolean> = {
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "&": (a, b) => a & b,
  "^": (a, b) => a ^ b,
  "|": (a, b) => a | b,
  "<": (a, b) => a < b,
  ">": (a, b) => a > b,
  "<=": (a, b) => a <= b,
  ">=": (a, b) => a >= b,
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
};

/** Undefined for a division by zero. */
function binary(operator: string, left: Value, right: Value, live: boolean): Value | undefined {
  if (operator === "<<" || operator === ">>") {
    const count = operator === "<<" ? right.value : -right.value;
    return wrap(left.value << (count > 64n ? 64n : count < -64n ? -64n : count), left.unsigned);
  }
  const unsigned = left.unsigned || right.unsigned;
  if (right.value === 0n && (operator === "/" || operator === "%")) return live ? undefined : wrap(0n, unsigned);
  const result = ARITHMETIC[operator]?.(wrap(left.value, unsigned).value, wrap(right.value, unsigned).value);
  if (result === undefined) return right;
  return typeof result === "boolean" ? truth(result) : wrap(result, unsigned);
}
