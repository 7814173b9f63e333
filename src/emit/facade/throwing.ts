// The statement that throws when a call has failed, after freeing what it handed out all the same.

import { abiOf, integerOf, isWidened } from "../../c/types.js";
import { flatMapped } from "../../flat-mapped.js";
import type { Failure, Lookup } from "../../infer/facade/model.js";
import { Kind } from "../kinds.js";
import { is64Bit } from "../raw/shape.js";
import { stringLiteral } from "../text.js";
import { block, wrapped } from "./body.js";
import { type CallSite, causesOf } from "./call-site.js";
import { lookUp, testOf } from "./failure.js";
import { type Part, partsOf } from "./signature.js";
import { releaseFunction } from "./values.js";

/** After a status has said that all went well, NULL for a list means an empty one. */
export function nullIsEmpty({ value }: Part, failure: Failure | undefined): boolean {
  const isList = (value.kind === "array" && !value.mayEndAtNul) || value.kind === "strings";
  return isList && !value.nullable && (failure?.test !== undefined || failure?.signal !== undefined);
}

/** `first` are statements that must run before anything is thrown. */
export function throwOnFailure(site: CallSite, failure: Failure, first: string[]): void {
  const { body, file, call } = site;
  const conditions = failure.test ? [testOf(failure.test, site.result, site.resultType, file)] : [];
  if (failure.signal !== undefined) {
    const role = site.role(failure.signal);
    conditions.push(`${site.written(failure.signal)} !== ${role.kind === "errorOut" && role.cell ? "0" : "null"}`);
  }
  for (const part of partsOf(call)) {
    const mustExist = "nullable" in part.value && !part.value.nullable && !nullIsEmpty(part, failure);
    if (!mustExist || (part.index !== undefined && site.role(part.index).kind === "outStruct")) continue;
    conditions.push(`${part.index === undefined ? site.result : site.written(part.index)} === null`);
  }
  if (conditions.length === 0) return;
  const condition = conditions
    .map((each) => (conditions.length > 1 && each.includes("&&") ? `(${each})` : each))
    .join(" || ");

  const shared = sharedError(site, failure);
  const error = shared ?? newError(site, failure, stringLiteral(site.where), site.result);
  const left = leftovers(site, true);
  const only = first.length === 0 && left.length === 1 ? left[0] : undefined;
  const thrown = only?.release && !only.guard ? file.call("discarding", error, only.value, only.release) : undefined;
  if (thrown || first.length + left.length === 0) {
    const statement = `throw ${thrown ?? error};`;
    body.add(`if (${condition}) ${shared && !thrown ? statement : block([statement])}`);
    return;
  }
  const name = body.name("error");
  const cleanUp = [...first, ...left.map((each) => freeing(each, site))];
  body.add(`if (${condition}) ${block([`const ${name} = ${error};`, ...cleanUp, `throw ${name};`])}`);
}

/** An object to dispose, or a pointer with its `release`. */
interface Leftover {
  value: string;
  release?: string;
  guard?: string;
}

/** Frees what the call handed out and nobody will get. Without `failed`, that is only what it said beside succeeding. */
export function discards(site: CallSite, failed: boolean): string[] {
  return leftovers(site, failed).map((each) => freeing(each, site));
}

function freeing({ value, release, guard = "" }: Leftover, { file }: CallSite): string {
  return release ? `${guard}${file.call("discard", value, release)};` : `${value}.dispose();`;
}

function leftovers(site: CallSite, failed: boolean): Leftover[] {
  const { call, file } = site;
  const found = flatMapped(call.params, ({ role }, index): Leftover[] => {
    if (role.kind === "outStruct") return failed && role.clear ? [{ value: site.object(index) }] : [];
    const isMessage = role.kind === "errorOut" && (failed || call.failure?.signal !== index);
    const release = isMessage
      ? role.release
      : failed && role.kind === "out" && "release" in role.value
        ? role.value.release
        : undefined;
    return release ? [{ value: site.written(index), release: releaseFunction(release, site) }] : [];
  });
  const ofResult = failed && call.result && "release" in call.result ? call.result.release : undefined;
  const onlyNullFails = call.failure?.signal === undefined && partsOf(call).length === 1;
  if (!ofResult || onlyNullFails) return found;
  const test = call.failure?.test;
  const guard = test?.kind === "invalid" ? `if (!(${testOf(test, site.result, site.resultType, file)})) ` : "";
  return [...found, { value: site.result, release: releaseFunction(ofResult, site), guard }];
}

/** Where the message is the library's last or a code's, all functions that fail alike share one that makes the error. */
function sharedError(site: CallSite, failure: Failure): string | undefined {
  const { code, messages, outputs = [], test } = failure;
  const lookups = code ? [code, ...messages] : messages;
  const isGeneral =
    messages.length > 0 && outputs.length === 0 && lookups.every(({ from }) => typeof from === "string");
  const hasTest = test !== undefined && test.kind !== "invalid";
  const takesStatus =
    lookups.some(({ from }) => from === "result") || (hasTest && messages.some(({ isKept }) => isKept));
  const isNumber = integerOf(site.resultType) !== undefined && !is64Bit(site.resultType) && !isWidened(site.resultType);
  if (!isGeneral || site.isAsync || (takesStatus && !isNumber)) return undefined;
  const error = newError(site, failure, "name", "status");
  const helper = site.file.helper(error, takesStatus ? "errorOfStatus" : "errorOfCall", (name) => ({
    kind: Kind.Function,
    name,
    parameters: [{ name: "name", type: "string" }, ...(takesStatus ? [{ name: "status", type: "number" }] : [])],
    returnType: site.file.use("NativeError"),
    statements: [`return ${error};`],
  }));
  return `${helper}(${stringLiteral(site.where)}${takesStatus ? `, ${site.result}` : ""})`;
}

/** `name` and `result` are the expressions for the function's name and for what it returned. */
function newError(site: CallSite, failure: Failure, name: string, result: string): string {
  const open = `new ${site.file.use("NativeError")}(${name}, {`;
  return wrapped(open, details(site, failure, name, result), "})").replace(", {})", ")");
}

function details(site: CallSite, failure: Failure, name: string, result: string): string[] {
  const { code, messages, outputs = [] } = failure;
  const isAskedOnce = code?.path !== undefined && messages.some(({ from }) => from === "code");
  const { file } = site;
  const read = (lookup: Lookup): string => {
    const { from } = lookup;
    if (from === "nothing") return lookUp(lookup, undefined, file);
    if (from === "code") return lookUp(lookup, isAskedOnce ? "code$" : code && read(code), file);
    if (from === "result")
      return lookUp(lookup, abiOf(site.resultType) === "bool" ? `Number(${result})` : result, file);
    const role = site.role(from);
    if (role.kind === "errorOut" && role.capacity) return file.call("readString", site.object(from));
    const input = role.kind === "out" || role.kind === "errorOut" ? site.written(from) : site.argument(from);
    const isText = !lookup.path && role.kind === "errorOut" && !role.cell;
    return isText ? file.call("readString", input) : lookUp(lookup, input, file);
  };
  const readMessage = (lookup: Lookup): string => {
    const { from, isKept } = lookup;
    if (!isKept) return read(lookup);
    const status =
      failure.test && failure.test.kind !== "invalid" ? read({ from: "result", path: undefined }) : undefined;
    const holder = typeof from === "number" ? site.object(from) : "null";
    return file.call("unlessStale", read(lookup), holder, name, status);
  };
  const message = messages.map(readMessage).join(" || ");
  const written = outputs.map((index) => `${site.call.params[index]?.name}: ${site.written(index)}`);
  return [
    // First, since asking for the message may change it.
    ...causesOf(failure).map((cause) => `${cause}: ${site.cause(cause)}`),
    ...(isAskedOnce ? [`...${file.call("withCode", read(code), `(code$) => ${message}`)}`] : []),
    ...(code && !isAskedOnce ? [`code: ${read(code)}`] : []),
    ...(message && !isAskedOnce ? [`message: ${message}`] : []),
    ...(written.length > 0 ? [`outputs: { ${written.join(", ")} }`] : []),
  ];
}
