// One function's readings. Its signature is read at once, and the rest when a rule first asks.

import type { CFunction, CParam, CType } from "../c/model.js";
import { pointee, resolve } from "../c/types.js";
import { markedDirection } from "./annotations.js";
import { Comment } from "./comments/comment.js";
import type { Direction } from "./comments/passages.js";
import type { Prose } from "./comments/prose.js";
import type { Statements } from "./comments/statements.js";
import type { Verb } from "./lexicon/index.js";
import type { Action, Api, Ending, Fn, HandleInput, Input, Param, Site } from "./model.js";
import { readAction } from "./names/action.js";
import { parameterNames } from "./names/parameters.js";
import { pascalCase, type Words, wordsOf } from "./names/words.js";
import { readEnding } from "./signature/ending.js";
import { isOutParameter } from "./signature/out-parameters.js";
import { siteOf } from "./signature/site.js";

export class FunctionReading implements Fn {
  c: CFunction;
  api: Api;
  name: string;
  words: Words;
  prefixLength = 0;
  params: Param[];
  returnsVoid: boolean;
  result: Site | undefined;
  outputs: Site[];
  inputs: Input[] = [];
  handles: HandleInput[] = [];
  bound = false;
  unexported: Fn["unexported"];
  comment: Comment;
  #statementsOf: (fn: CFunction) => Statements;
  #statements: Statements | undefined;
  #action: Action | undefined;
  #ending: Ending | false | undefined;

  constructor(
    c: CFunction,
    api: Api,
    words: Words,
    isOut: (fn: CFunction, index: number) => boolean | undefined,
    statementsOf: (fn: CFunction) => Statements,
  ) {
    this.c = c;
    this.api = api;
    this.name = c.name;
    this.words = words;
    this.comment = new Comment(c);
    this.#statementsOf = statementsOf;
    this.returnsVoid = resolve(c.type.result).kind === "void";
    this.result = siteOf(this, undefined, c.type.result);
    this.outputs = this.result ? [this.result] : [];
    const names = parameterNames(c);
    this.params = c.type.params.map((each, index) => new ParamReading(each, this, index, each.name && names[index]));
    for (const param of this.params) {
      const { received } = param;
      if (received && (isOut(c, param.index) ?? isOutParameter(received, param))) {
        this.outputs.push(received);
        continue;
      }
      const input = siteOf(this, param, param.type) as Input | undefined;
      if (input) this.inputs.push(input);
      if (input?.handle) this.handles.push(input as HandleInput);
    }
  }

  get callee(): Fn | undefined {
    return this.c.call && this.api.of(this.c.call.callee);
  }

  get action(): Action {
    this.#action ??= readAction(this);
    return this.#action;
  }

  get ending(): Ending | undefined {
    this.#ending ??= readEnding(this) ?? false;
    return this.#ending || undefined;
  }

  get statements(): Statements {
    this.#statements ??= this.#statementsOf(this.c);
    return this.#statements;
  }

  twin(word: Verb, other: Verb): Fn | undefined {
    const { name } = this;
    const at = name.toLowerCase().lastIndexOf(word);
    if (at < 0) return undefined;
    const cased = name[at] === word[0] ? other : pascalCase([other]);
    return this.api.named(name.slice(0, at) + cased + name.slice(at + word.length));
  }
}

class ParamReading implements Param {
  c: CParam;
  fn: Fn;
  index: number;
  type: CType;
  words: Words;
  received: Site | undefined;
  #comment: Prose | undefined;

  constructor(c: CParam, fn: Fn, index: number, name: string | undefined) {
    this.c = c;
    this.fn = fn;
    this.index = index;
    this.type = c.type;
    this.words = wordsOf(name);
    const target = pointee(c.type);
    this.received = target && siteOf(fn, this, target);
  }

  get comment(): Prose {
    this.#comment ??= this.fn.comment.about(this.c);
    return this.#comment;
  }

  get direction(): Direction | undefined {
    return this.fn.comment.directionOf(this.c) ?? markedDirection(this);
  }
}
