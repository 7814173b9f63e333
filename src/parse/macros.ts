// What the library's macros stand for: a constant, a call, or another name for a function or a global.
import type { CConstant, CFunction, CGlobal, Declaration } from "../c/model.js";
import { constantValue } from "../c/operand.js";
import { attempt, Refusal, SyntaxRefusal } from "../c/refusal.js";
import { type Macro, type Preprocessed, placeOf, type Token } from "../preprocess/model.js";
import { Cursor } from "./cursor.js";
import { docsOfMacro } from "./docs.js";
import { evaluate, isLiteral, LIST } from "./expression/index.js";
import { aliasOf, callOf, type MacroSignature, readMacroCall } from "./macro-call.js";
import { withoutDigraph } from "./token-stream.js";
import type { TranslationUnit } from "./translation-unit.js";

export class Macros {
  readonly constants: CConstant[] = [];
  readonly functions: CFunction[] = [];
  readonly globals: CGlobal[] = [];
  private readonly pre: Preprocessed;
  private readonly unit: TranslationUnit;
  private readonly callable: ReadonlySet<CFunction>;

  /** `callable` holds the library's functions that can be bound. */
  constructor(pre: Preprocessed, unit: TranslationUnit, callable: ReadonlySet<CFunction>) {
    this.pre = pre;
    this.unit = unit;
    this.callable = callable;
    const { scope } = unit;
    const usedInHeaders = new Set(pre.macroUses.map(({ name }) => name));
    for (const macro of pre.macros.values()) {
      if (!scope.ownFiles.has(macro.file) || macro.body.length === 0) continue;
      // A function of the same name is what the library exports.
      scope.readDeferred(macro.name);
      if (unit.functions.has(macro.name)) continue;
      const outcome = attempt(() => (macro.params ? this.readCall(macro, macro) : this.readObjectLike(macro)));
      if (!(outcome instanceof Refusal)) continue;
      // Macros that only help to write the header are nothing that a user would miss.
      const internal = usedInHeaders.has(macro.name) || macro.name.startsWith("_");
      if (!internal && (macro.params || !(outcome instanceof SyntaxRefusal))) {
        scope.refused.push({ name: macro.name, reason: reasonFor(macro, outcome), place: placeOf(macro) });
      }
    }
  }

  private expand(text: string): Token[] {
    const tokens = this.pre.expand(text);
    if (!tokens) throw new Refusal("its expansion depends on the place of use, is malformed or passes a limit");
    return tokens.filter(({ kind }) => kind !== "pragma").map(withoutDigraph);
  }

  private expandValue(macro: Macro): Token[] {
    const body = new Cursor(this.unit.scope, macro.body);
    body.until(",");
    // Refused before it is expanded, since lists that build on each other grow long.
    if (body.peek() === ",") throw new Refusal(LIST);
    return this.expand(macro.name);
  }

  private readObjectLike(macro: Macro): void {
    const { scope, objects } = this.unit;
    const tokens = macro.body.length === 1 && isLiteral(macro.body[0]) ? macro.body : this.expandValue(macro);
    const lone = tokens.length === 1 && tokens[0]?.kind === "identifier" ? tokens[0].text : undefined;
    if (lone === macro.name) return;
    if (lone && !scope.value(lone)) {
      const aliased = this.pre.macros.get(lone);
      if (aliased?.params) this.readCall(macro, aliased);
      if (!/^(true|false|nullptr)$/.test(lone)) return;
    }
    const global = lone && objects.globals.get(lone);
    if (global) {
      if (global.own)
        this.globals.push({ ...global, ...declarationOf(macro), doc: docsOfMacro(macro).doc ?? global.doc });
      return;
    }
    if (tokens[0]?.text === "{") throw new Refusal("it is an initialiser, not a single constant");
    const operand = evaluate(new Cursor(scope, tokens));
    if (operand.function) this.addFunction(macro, aliasOf(operand.function), true);
    else if (operand.call)
      throw new Refusal(`it stands for a call of ${callOf(operand).callee.name}, not for a constant`);
    else this.addConstant(macro, constantValue(operand));
  }

  private addConstant(macro: Macro, value: CConstant["value"]): void {
    const { doc, groupDoc } = docsOfMacro(macro);
    this.constants.push({ name: macro.name, place: placeOf(macro), own: true, doc, groupDoc, value });
  }

  private readCall(macro: Macro, { params = [], variadic }: Macro): void {
    const expand = (args: string[]) => this.expand(`${macro.name}(${args.join(",")})`);
    this.addFunction(macro, readMacroCall(params, variadic, expand, this.unit.scope), false);
  }

  private addFunction(macro: Macro, { type, call }: MacroSignature, isAlias: boolean): void {
    const { callee } = call;
    if (!callee.own) throw new Refusal(`it calls ${callee.name}, which is another library's`);
    if (!this.callable.has(callee)) throw new Refusal(`it calls ${callee.name}, which was skipped`);
    const { doc, groupDoc } = docsOfMacro(macro);
    // Attributes name parameters by position, so they hold only where the positions do.
    const inPlace = call.args.every((arg, i) => "param" in arg && arg.param === i);
    const ownDoc = isAlias && callee.doc ? (doc ?? callee.doc) : doc || undefined;
    // The same properties in the same order as a declared function has, so that later stages see one hidden class.
    this.functions.push({
      name: macro.name,
      place: placeOf(macro),
      own: true,
      doc: ownDoc,
      groupDoc: ownDoc === undefined ? groupDoc : undefined,
      deprecated: callee.deprecated,
      symbol: callee.symbol,
      type,
      linkage: "macro",
      call,
      calls: undefined,
      attributes: callee.attributes.filter(({ args }) => inPlace || args.length === 0),
      macros: callee.macros,
    });
  }
}

function declarationOf(macro: Macro): Declaration {
  return { name: macro.name, place: placeOf(macro), own: true };
}

function reasonFor(macro: Macro, refusal: Refusal): string {
  if (macro.params && refusal instanceof SyntaxRefusal) return "it is a macro that stands for no single call";
  return refusal.reason;
}
