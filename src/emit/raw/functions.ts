import type { CFunction } from "../../c/model.js";
import { spellPrototype } from "../../c/spell.js";
import { callbackOf, resolve } from "../../c/types.js";
import { exoticForm } from "../../infer/bindings/exotic.js";
import type { ExportNames } from "../../infer/bindings/model.js";
import { parameterNames } from "../../infer/parameter-names.js";
import { Kind } from "../kinds.js";
import { stringLiteral } from "../text.js";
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
  return functions.flatMap((fn) => {
    const named = namesInBody(fn, names);
    const params = parameterNames(fn).map((name) => (named.includes(name) ? `${name}_` : name));
    const exports = [fn.name, names.async.get(fn)].filter((name) => name !== undefined);
    const unconverted = exports.filter((name) => twins.has(unconvertedName(name)));
    return [...variant(fn, params, exports, false, scope), ...variant(fn, params, unconverted, true, scope)];
  });
}

/** The records and signatures that the body refers to, which a parameter must not hide. */
function namesInBody(fn: CFunction, { records, signatures }: ExportNames): (string | undefined)[] {
  const types = [fn, fn.call?.callee ?? fn].flatMap(({ type }) => [
    type.result,
    ...type.params.map((param) => param.type),
  ]);
  return types.map((type) => {
    const resolved = resolve(type);
    const callback = callbackOf(type);
    return resolved.kind === "record" ? records.get(resolved.record)?.[0] : callback && signatures.get(callback)?.name;
  });
}

/** A bound symbol, and the functions that call it. */
function variant(
  fn: CFunction,
  params: string[],
  exports: string[],
  unconverted: boolean,
  scope: FfiScope,
): Statement[] {
  if (exports.length === 0) return [];
  const call = nativeCall(fn, params, unconverted, scope);
  const bound = `${scope.refer(fn.name)}$${unconverted ? "$" : ""}`;
  const parameters = fn.type.params.map(({ type }, index) => ({
    name: params[index] as string,
    type: parameterType(type, scope),
  }));
  const rest = fn.type.variadic
    ? [{ name: REST, isRestParameter: true, type: `${scope.imports.useType("variadic", "Vararg")}[]` }]
    : [];
  const functions = exports.map((name): Statement => {
    const isAsync = name !== fn.name;
    return {
      kind: Kind.Function,
      ...(unconverted
        ? { name: `${scope.refer(name)}$raw`, isExported: isTwinExported(name, scope) }
        : scope.declare(name)),
      docs: unconverted
        ? [`For \`index.ts\`: the result is not converted.`]
        : docsOf(fn, spellPrototype(fn), noteOn(fn)),
      isAsync,
      parameters: [...parameters, ...rest],
      returnType: isAsync
        ? `Promise<${scope.imports.useType("async", "AsyncResult")}<${call.result.type}>>`
        : call.result.type,
      statements: body(call, bound, isAsync, scope),
    };
  });
  return [
    ...functions,
    `let ${bound}: ${scope.imports.useType("native", "NativeFunction")}<${call.result.rawType}> | undefined;`,
  ];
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
  const types = `${stringLiteral(result.native)}, [${params.map(stringLiteral).join(", ")}]`;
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
  const lines = (
    oneLine.length < LINE_WIDTH - 4 ? oneLine : statement(`\n${args.map((arg) => `  ${arg},\n`).join("")}`)
  ).split("\n");
  const before = result.prelude ? [bind, result.prelude] : [bind];
  if (!lends) return [[...before, ...lines].join("\n")];
  const guarded = [
    `const ${LOANS}: ${imports.useType("callback", "Callback")}[] = [];`,
    "try {",
    ...lines.map((line) => `  ${line}`),
    "} finally {",
    `  ${imports.use("callback", "endLoans")}(${LOANS});`,
    "}",
  ];
  return [[...before, ...guarded].join("\n")];
}
