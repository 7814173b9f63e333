import type { OptionalKind, ParameterDeclarationStructure } from "ts-morph";
import { exoticForm } from "../../backend/exotic.js";
import type { CFunction, CType } from "../../c/model.js";
import { spellPrototype } from "../../c/spell.js";
import { callbackOf, resolve } from "../../c/types.js";
import type { ExportNames } from "../../infer/bindings/model.js";
import { shownNames } from "../../read/names/unnamed.js";

import { Kind } from "../kinds.js";
import { printStatement } from "../print.js";
import { commonLiteral, stringLiteral } from "../text.js";
import { LOANS } from "./argument.js";
import { docsOf } from "./declare.js";
import type { FfiScope, Statement } from "./locals.js";
import { type NativeCall, nativeCall, REST } from "./native-call.js";
import { unconvertedName } from "./scope.js";
import { parameterType } from "./type-text.js";

const LINE_WIDTH = 120;

/** `twins` are the exports that `index.ts` calls by their `unconvertedName`. */
export function functionStatements(scope: FfiScope, twins: Set<string>): Statement[] {
  const { functions, names } = scope.bindings;
  const statements: Statement[] = [];
  for (const fn of functions) {
    const params = withoutHiding(shownNames(fn, scope.bindings.model, scope.bindings.definedNames), fn, names);
    const asyncName = names.async.get(fn);
    const exports = asyncName === undefined ? [fn.name] : [fn.name, asyncName];
    const unconverted = exports.filter((name) => twins.has(unconvertedName(name)));
    statements.push(...variant(fn, params, exports, false, scope));
    if (unconverted.length > 0) statements.push(...variant(fn, params, unconverted, true, scope));
  }
  return statements;
}

/** A parameter must not hide the records and signatures that the body refers to. */
function withoutHiding(params: string[], fn: CFunction, { records, signatures }: ExportNames): string[] {
  const needed: string[] = [];
  const note = ({ type }: { type: CType }): void => {
    const resolved = resolve(type);
    const callback = callbackOf(resolved);
    const name =
      resolved.kind === "record" ? records.get(resolved.record)?.[0] : callback && signatures.get(callback)?.name;
    if (name) needed.push(name);
  };
  const noteAll = ({ type }: CFunction): void => {
    type.params.forEach(note);
    note({ type: type.result });
  };
  noteAll(fn);
  if (fn.call) noteAll(fn.call.callee);
  return needed.length === 0 ? params : params.map((name) => (needed.includes(name) ? `${name}_` : name));
}

/** A bound symbol, and the functions that call it. */
function variant(
  fn: CFunction,
  params: string[],
  exports: string[],
  unconverted: boolean,
  scope: FfiScope,
): Statement[] {
  const call = nativeCall(fn, params, unconverted, scope);
  const bound = `${scope.refer(fn.name)}$${unconverted ? "$" : ""}`;
  const parameters: OptionalKind<ParameterDeclarationStructure>[] = fn.type.params.map(({ type }, index) => ({
    name: params[index] as string,
    type: parameterType(type, scope),
  }));
  if (fn.type.variadic)
    parameters.push({ name: REST, isRestParameter: true, type: `${scope.imports.useType("variadic", "Vararg")}[]` });
  const statements = exports.map((name) => {
    const isAsync = name !== fn.name;
    const declared = unconverted
      ? { name: `${scope.refer(name)}$raw`, isExported: isTwinExported(name, scope) }
      : scope.declare(name);
    return printStatement({
      kind: Kind.Function,
      name: declared.name,
      isExported: declared.isExported,
      docs: unconverted
        ? [`For \`index.ts\`: the result is in the form that it needs.`]
        : docsOf(fn, spellPrototype(fn), noteOn(fn)),
      isAsync,
      parameters,
      returnType: isAsync
        ? `Promise<${scope.imports.useType("async", "AsyncResult")}<${call.result.type}>>`
        : call.result.type,
      statements: [...refusal(fn, scope), ...body(call, bound, isAsync, scope)],
    });
  });
  statements.push(
    `let ${bound}: ${scope.imports.useType("native", "NativeFunction")}<${call.result.rawType}> | undefined;`,
  );
  return statements;
}

function refusal(fn: CFunction, { bindings, imports }: FfiScope): string[] {
  return bindings.jumping.has(fn) ? [`${imports.use("frames", "refuseInClosure")}(${stringLiteral(fn.name)});`] : [];
}

function isTwinExported(name: string, scope: FfiScope): boolean {
  if (scope.refer(name) === name) return true;
  scope.aliasLocal(`${scope.refer(name)}$raw`, unconvertedName(name));
  return false;
}

function noteOn({ type, call }: CFunction): string | undefined {
  const exotic = exoticForm(type.result);
  const isRounded = exotic?.form === "long double" ? exotic.size > 8 : exotic?.form === "complex" && exotic.size > 16;
  if (isRounded) return "The result is rounded to the nearest `number`.";
  return call && `A macro that calls \`${call.callee.name}\`.`;
}

function body(
  { symbol, result, params, args, lends }: NativeCall,
  bound: string,
  isAsync: boolean,
  scope: FfiScope,
): string[] {
  const { imports, bindings } = scope;
  const types = `${commonLiteral(result.native)}, [${params.map(commonLiteral).join(", ")}]`;
  const bind = `${bound} ??= ${scope.library()}.bind(${stringLiteral(symbol)}, ${types});`;
  const convert = result.convert ?? ((raw: string) => raw);
  const statement = (list: string): string => {
    if (isAsync) {
      const conversion = result.convert ? `, ($value) => ${convert("$value")}` : "";
      return `return await ${imports.use("async", "callAsync")}(${bound}, [${list}]${conversion});`;
    }
    const call = bindings.hasCallbacks
      ? `${imports.use("frames", "returned")}(${bound}(${list}))`
      : `${bound}(${list})`;
    return result.type === "void" ? `${call};` : `return ${convert(call)};`;
  };
  const oneLine = statement(args.join(", "));
  const text =
    oneLine.length < LINE_WIDTH - 4 ? oneLine : statement(args.length > 0 ? `\n  ${args.join(",\n  ")},\n` : "\n");
  const before = result.prelude ? `${bind}\n${result.prelude}` : bind;
  if (!lends) return [`${before}\n${text}`];
  const guarded = [
    `const ${LOANS}: ${imports.useType("callback", "Callback")}[] = [];`,
    "try {",
    ...text.split("\n").map((line) => `  ${line}`),
    "} finally {",
    `  ${imports.use("callback", "endLoans")}(${LOANS});`,
    "}",
  ];
  return [[before, ...guarded].join("\n")];
}
