// Reduces a declarator to the plain C that tree-sitter reads rightly, and keeps what was lifted out of it.
import type { Qualifiers } from "../c/model.js";
import { Refusal } from "../c/refusal.js";
import { describeLimit, LIMITS } from "../preprocess/limits.js";
import type { Token } from "../preprocess/model.js";
import { has, type ReadAttribute, readAttributes } from "./attributes.js";
import type { Cursor, Range } from "./cursor.js";
import { tooDeep } from "./scope.js";
import { qualify, readSpecifiers, type Specifiers } from "./specifiers.js";
import { startsType } from "./type-name.js";

const MAX_PARAMETERS = { most: 10_000, name: "one declaration", unit: "parameters" };

/** The declared thing itself, or one of the parameters at any depth. Each list is in the order of the text. */
export interface Part extends Range {
  specifiers: Specifiers;
  name: Token | undefined;
  attributes: ReadAttribute[];
  /** What tree-sitter is given. It leaves out the parameters, whose combinations have no end. */
  text: string;
  pointers: Qualifiers[];
  /** What stands between each pair of square brackets. */
  arrays: Cursor[];
  lists: ParameterList[];
}

/** Its range is what stands between the parentheses. */
export interface ParameterList extends Range {
  params: Part[];
  variadic: boolean;
}

export class Skeleton {
  readonly declared: Part;
  private readonly cursor: Cursor;
  private parameterCount = 0;
  /** The steps taken in this declarator and in those around it. */
  private depth = 0;

  /** `named` tells that a name must come, so that `(T)` is no parameter list even where `T` is a type. */
  constructor(cursor: Cursor, specifiers: Specifiers, named: boolean) {
    this.cursor = cursor;
    this.declared = this.declarator(specifiers, cursor.at, named);
  }

  private declarator(specifiers: Specifiers, start: number, named: boolean): Part {
    const { cursor } = this;
    const part: Part = {
      specifiers,
      name: undefined,
      attributes: specifiers.attributes.slice(),
      start,
      end: start,
      text: "int ",
      pointers: [],
      arrays: [],
      lists: [],
    };
    const outerDepth = this.depth;
    const groups = this.prefix(part, named);
    if (cursor.atName()) part.name = cursor.next();
    // An abstract declarator gets a name too, which leaves the grammar nothing to guess.
    part.text += "x";
    for (;;) {
      if (++this.depth > LIMITS.nesting.most) throw tooDeep();
      readAttributes(cursor, part.attributes);
      if (cursor.peek() === "(") {
        part.lists.push(cursor.scope.nested(() => this.parameters()));
        part.text += "()";
      } else if (cursor.peek() === "[") {
        part.arrays.push(cursor.group("["));
        part.text += "[]";
      } else if (groups.length > 0) {
        cursor.expect(")");
        part.text += groups.pop();
      } else break;
    }
    part.end = cursor.at;
    this.depth = outerDepth;
    return part;
  }

  /** Reads up to the name, and gives the text that closes each group it opened. */
  private prefix(part: Part, named: boolean): string[] {
    const { cursor } = this;
    const groups: string[] = [];
    let pointer: Qualifiers = {};
    for (;;) {
      if (++this.depth > LIMITS.nesting.most) throw tooDeep();
      this.modifiers(part, pointer);
      if (cursor.eat("*")) {
        const own = part.specifiers.attributes.length;
        if (part.attributes.length > own && has(part.attributes.slice(own), "aligned"))
          throw new Refusal("it aligns what a pointer leads to, on which compilers differ");
        pointer = {};
        part.pointers.push(pointer);
        part.text += "*";
      } else if (cursor.peek() === "(" && (named || !this.atParameters())) {
        cursor.next();
        this.modifiers(part, pointer);
        // Only a pointer needs parentheses, and tree-sitter takes `int (x)` for a function.
        const needed = cursor.peek() === "*";
        if (needed) part.text += "(";
        groups.push(needed ? ")" : "");
      } else return groups;
    }
  }

  private modifiers(part: Part, qualifiers: Qualifiers): void {
    const { cursor } = this;
    for (;;) {
      readAttributes(cursor, part.attributes);
      const keyword = cursor.keyword();
      if (keyword?.role !== "qualifier" && keyword?.role !== "ignored") return;
      qualify(qualifiers, keyword.word);
      cursor.next();
    }
  }

  private atParameters(): boolean {
    const ahead = this.cursor.copy();
    ahead.next();
    while (readAttributes(ahead, []) || ahead.keyword()?.role === "ignored") {
      if (ahead.keyword()?.role === "ignored") ahead.next();
    }
    return ahead.peek() === ")" || ahead.peek() === "..." || startsType(ahead);
  }

  private parameters(): ParameterList {
    const { cursor } = this;
    cursor.next();
    const list: ParameterList = { start: cursor.at, end: cursor.at, params: [], variadic: false };
    while (cursor.peek() !== ")") {
      if (cursor.at > list.start) cursor.expect(",");
      list.variadic = cursor.eat("...");
      if (list.variadic) break;
      const start = cursor.at;
      const specifiers = readSpecifiers(cursor);
      if (cursor.at === start) throw cursor.unexpected();
      if (++this.parameterCount > MAX_PARAMETERS.most) throw new Refusal(`it passes ${describeLimit(MAX_PARAMETERS)}`);
      list.params.push(this.declarator(specifiers, start, false));
      // A C++ default argument changes nothing in the call.
      if (cursor.eat("=")) cursor.until(",");
    }
    list.end = cursor.at;
    cursor.expect(")");
    return list;
  }
}
