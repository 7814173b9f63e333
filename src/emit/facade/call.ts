// The body of a function or method: arguments, the call, what changes hands, failure, and the result.

import { abiOf, isWidened, pointee } from "../../c/types.js";
import { flatMapped } from "../../flat-mapped.js";
import { productOf } from "../../infer/facade/call.js";
import type { Call, Member, StructList, Value } from "../../infer/facade/model.js";
import { isString } from "../raw/shape.js";
import { asyncName, unconvertedName } from "../raw/type-text.js";
import { stringLiteral } from "../text.js";
import { subjectOf } from "./arguments/index.js";
import { holdingBack } from "./back-pointers.js";
import { Body, block, wrapped } from "./body.js";
import { CallSite, causesOf } from "./call-site.js";
import { testOf } from "./failure.js";
import type { FacadeFile } from "./file.js";
import { handings, type Transfer } from "./handing.js";
import { changesInPlace } from "./in-place.js";
import { tied, tieWritten, untieWritten } from "./pointing.js";
import { aroundCall } from "./repointing.js";
import { type Part, partsOf, restName } from "./signature.js";
import { discards, nullIsEmpty, throwOnFailure } from "./throwing.js";
import { convert, releaseFunction, structList } from "./values.js";

/** With `isProbe`, a call that gives a list gives only its first item and its length. */
export function bodyOf(form: Member, isAsync: boolean, file: FacadeFile, isProbe = false): string[] {
  const { call, receiver } = form;
  const names = call.params.map(({ name }) => name);
  if (call.function.type.variadic) names.push(restName(call));
  const body = new Body(file, names);
  if (call.list?.asked && !isProbe) body.add(`const ask$ = () => ${block(bodyOf(form, false, file, true))};`);
  untieWritten(call, receiver, body);
  const around = aroundCall(call, receiver, isAsync, file);
  for (const line of around.before) body.add(line);
  const site = new CallSite(call, receiver, isAsync, body);
  const moves = transfers(site);
  const parts = partsOf(call);
  const isAtRisk = ({ value }: Part): boolean =>
    "nullable" in value && (value.kind !== "handle" || value.release !== undefined);
  const givesPointer = productOf(call) !== undefined || parts.some(isAtRisk);
  // Neither a callback's exception nor what it disposed may come between the call and the taking charge of what it did.
  if (isAsync || (moves.length > 0 && file.facade.bindings.hasCallbacks) || (call.mayCallBack && givesPointer))
    body.scope();

  const native = nativeCall(site, isAsync);
  const isSimple =
    around.after.length === 0 &&
    !body.offers &&
    !body.afterCheck &&
    !call.failure &&
    !call.nothing &&
    !call.list &&
    !call.keeping &&
    !call.pointing &&
    !call.backPointers &&
    !(call.result?.kind === "string" && call.result.inBuffer !== undefined) &&
    moves.length === 0 &&
    parts.every(({ index }) => index === undefined);
  if (isSimple && !isAsync) {
    site.result = native;
    body.add(parts[0] ? `return ${partValue(parts[0], site)};` : `${native};`);
    return body.statements();
  }

  const atOnce = moves.filter(({ waits }) => !waits).map(({ statement }) => statement(undefined));
  makeCall(site, native, isAsync);
  for (const line of around.after) body.add(line);
  if (body.offers) body.add(`${body.scope()}.handOver();`);
  const later = moves.filter(({ waits }) => waits);
  checkCells(site, later);
  for (const move of atOnce) body.add(move);
  tieWritten(site);
  if (call.nothing) {
    const giveUp = [...discards(site, true), parts.length > 0 ? "return null;" : "return false;"];
    body.add(
      `if (${testOf(call.nothing, site.result, site.resultType, file)}) ${giveUp.length > 1 ? block(giveUp) : giveUp[0]}`,
    );
  }
  const regardless = later.filter(({ keptOnFailure }) => !keptOnFailure).map(({ statement }) => statement(undefined));
  call.params.forEach(({ role }, index) => {
    if (role.kind === "handle" && role.ending === "commit")
      regardless.push(`${file.call("markAbandoned", site.object(index))};`);
  });
  if (call.failure) throwOnFailure(site, call.failure, regardless);
  for (const { afterSuccess } of site.args) if (afterSuccess) body.add(afterSuccess);
  for (const line of [...discards(site, false), ...initializations(site)]) body.add(line);

  const values = parts.map((part) => partValue(part, site));
  const madeFrom = productOf(call)?.from;
  const made = parts.findIndex(({ index }) => (index ?? "result") === madeFrom);
  const needsProduct = made >= 0 && (call.keeping?.owner === "product" || later.length > 0);
  if (needsProduct && !/^[\w$]+$/.test(values[made] as string))
    values[made] = body.define("made", values[made] as string);
  const product = made < 0 ? undefined : values[made];
  for (const { statement } of later) body.add(statement(product));
  // While the call still has all its memory.
  if (call.pointing && call.keeping)
    parts.forEach(({ key }, at) => {
      if (!/^[\w$]+$/.test(values[at] as string)) values[at] = body.define(`${key}Value`, values[at] as string);
    });
  keepWhatCKeeps(site, product);
  for (const each of call.backPointers ?? []) body.add(holdingBack(each, site));
  noteListeners(site, subjectOf(call, receiver));

  const entry = ({ key }: Part, index: number) => (key === values[index] ? key : `${key}: ${values[index]}`);
  const given = parts.length > 1 ? wrapped("{", parts.map(entry), "}") : values[0];
  if (given) body.add(`return ${call.list ? asList(call.list, given, parts, site, isProbe) : given};`);
  else if (call.nothing) body.add("return true;");
  return body.statements(isAsync ? "AsyncCall" : "Call");
}

function asList(list: StructList, given: string, parts: Part[], site: CallSite, isProbe: boolean): string {
  const { of, class: owner, length, asked } = list;
  const { body, file } = site;
  const use = (helper: string): string => file.imports.use("struct-list", helper);
  const all = parts.length > 1 ? body.define("parts", given) : undefined;
  const first = all ? `${all}.${parts.find(({ index }) => (index ?? "result") === of)?.key}` : given;
  if (isProbe) return `[${first}, ${site.length(length)}] as const`;
  let items = structList(owner, first, site.length(length), file);
  if (asked) items = `${use("whileListed")}(${owner.name}, ${items}, ask$${asked === "items" ? ", true" : ""})`;
  return all ? `${use("withParts")}(${items}, ${all})` : items;
}

function checkCells({ body, call }: CallSite, later: Transfer[]): void {
  if (!body.afterCheck) return;
  const check = `${body.scope()}.checkCells()`;
  const hasPointerCell = call.params.some(({ role }) => role.kind === "out" && !role.cell);
  // With a pointer lost, success looks like failure. What C may have taken must not be released again.
  const doubtful = later.filter(({ keptOnFailure }) => keptOnFailure && hasPointerCell);
  body.add(
    doubtful.length > 0 ? `if (${check}) ${block(doubtful.map(({ statement }) => statement(undefined)))}` : `${check};`,
  );
  for (const line of body.afterCheck.values()) body.add(line);
}

/** Whether `ffi.ts` would lose what the façade needs by decoding a string, or waste time on a bigint or a view. */
function needsUnconverted(call: Call): boolean {
  const { function: fn, result } = call;
  return result !== undefined && (result.kind === "size" || isString(fn.type.result) || givesPlainStruct(call));
}

function givesPlainStruct({ function: fn, result, failure, nothing }: Call): boolean {
  if (result?.kind !== "struct" || abiOf(fn.type.result) !== "record" || failure || nothing) return false;
  return !result.class?.storage && !result.releasedBy && !result.counted;
}

function nativeCall({ call, args, body, file }: CallSite, isAsync: boolean): string {
  const { function: fn } = call;
  const exported = isAsync ? asyncName(fn, file.facade.bindings) : fn.name;
  const passed = args.map((arg) => arg.passed);
  if (fn.type.variadic) {
    const keeper = call.keeping ? body.scope() : undefined;
    const [name, where] = [restName(call), stringLiteral(fn.name)];
    const rest = call.endsVarargs ? file.call("giveUpRest", args[0]?.local, name, call.endsVarargs.name, where) : name;
    passed.push(`...${file.call("lowerVarargs", rest, where, keeper)}`);
  }
  const callee = needsUnconverted(call) ? file.ffiOnDemand(unconvertedName(exported)) : file.ffi(exported);
  return wrapped(`${callee}(`, passed, ")");
}

function makeCall(site: CallSite, native: string, isAsync: boolean): void {
  const { call, body, file } = site;
  const { failure, result, nothing } = call;
  const isUsed = result !== undefined || failure?.test !== undefined || nothing !== undefined;
  if (isUsed)
    site.result = body.name(failure?.test && (!result || failure.test.kind === "noneOf") ? "status" : "result");
  if (!isAsync) {
    if (failure?.errno) body.add(`${file.call("setErrno", 0)};`);
    if (failure?.lastError) body.add(`${file.call("setLastError", 0)};`);
    body.add(isUsed ? `const ${site.result} = ${native};` : `${native};`);
    return;
  }
  const locals = new Map(
    causesOf(failure).map((name) => [name, body.name(name === "errno" ? "cause" : "windowsCause")]),
  );
  site.cause = (name) => locals.get(name) as string;
  const picked = [...(isUsed ? [`value: ${site.result}`] : []), ...Array.from(locals, (entry) => entry.join(": "))];
  const settled = `${body.scope()}.inTurn(() => ${native})`;
  body.add(picked.length > 0 ? `const { ${picked.join(", ")} } = await ${settled};` : `await ${settled};`);
}

function transfers(site: CallSite): Transfer[] {
  const found = site.call.params.map(({ role }, index): Transfer | undefined => {
    const mark = (
      name: "markAdopted" | "markConsumed" | "markDestroyed" | "markFreed" | "markSpared",
      heir?: string,
    ): string => `${site.file.call(name, site.object(index), heir)};`;
    // Where `realloc` fails, the memory is still there.
    if (role.kind === "memory")
      return {
        waits: true,
        keptOnFailure: pointee(site.resultType) !== undefined,
        statement: () => mark("markDestroyed"),
      };
    if (role.kind === "handle" && role.isSpared)
      return { waits: false, keptOnFailure: false, statement: () => mark("markSpared") };
    if (role.kind !== "handle" || role.transfer === "none" || role.transfer === "kept") return undefined;
    const { transfer, heir, keptOnFailure = role.ending === "commit" } = role;
    const name = transfer === "destroyed" ? "markDestroyed" : transfer === "consumed" ? "markConsumed" : "markAdopted";
    const statement = (product: string | undefined): string => {
      const to = typeof heir === "number" ? site.object(heir) : heir && product;
      if (role.isUndeclared && transfer === "destroyed") return mark("markFreed");
      return transfer === "unknown" || role.isUndeclared
        ? `${site.file.call("markTaken", site.object(index), String(transfer === "consumed"), to)};`
        : mark(name, to);
    };
    return { waits: keptOnFailure || heir === "product", keptOnFailure, statement };
  });
  return [...found.filter((each) => each !== undefined), ...handings(site), ...changesInPlace(site)];
}

function initializations(site: CallSite): string[] {
  return flatMapped(site.call.params, ({ role }, index) => {
    if (role.kind !== "outStruct" || !role.clear || !role.setUp) return [];
    return [
      `${site.file.call("markInitialized", site.object(index), releaseFunction(role.clear, site), ...role.parents.map(site.object))};`,
    ];
  });
}

function keepWhatCKeeps(site: CallSite, product: string | undefined): void {
  const { keeping, function: fn } = site.call;
  if (!keeping || keeping.owner === "notified") return;
  const { owner, replacedBy } = keeping;
  const holder = typeof owner === "number" ? site.object(owner) : owner === "product" ? product : "null";
  const key = replacedBy
    ? [
        stringLiteral(fn.name),
        ...replacedBy.map((index) => (site.role(index).kind === "handle" ? site.argument(index) : site.object(index))),
      ]
    : [];
  const scope = site.body.scope();
  if (keeping.coOwners) {
    const holders = `[${[holder, ...keeping.coOwners.map(site.object)].join(", ")}]`;
    site.body.add(`${site.file.imports.use("keeping", "keepWithEach")}(${[scope, holders, ...key].join(", ")});`);
  } else if (keeping.isDoubtful) site.body.add(`${site.file.call("keepBeside", scope, holder, ...key)};`);
  else site.body.add(`${scope}.keepWith(${[holder, ...key].join(", ")});`);
}

function noteListeners({ call, body, file, argument }: CallSite, subject: string): void {
  call.params.forEach(({ name, role }, index) => {
    if (role.kind !== "callback" || !role.kept || !role.listensAs) return;
    body.add(`${file.call("noteListener", subject, name, stringLiteral(role.listensAs), argument(index))};`);
  });
}

function partValue(part: Part, site: CallSite): string {
  const { index, value } = part;
  const isMade =
    ((value.kind === "handle" || value.kind === "memory") && value.release !== undefined) ||
    (index !== undefined && site.role(index).kind === "outStruct");
  const { body, call, file } = site;
  const held = tied(convertedPart(part, site), index, site);
  const given = isMade && call.isByHand ? file.call("pinned", held) : held;
  const isAttempted = hasTextBesideOwned(call);
  if (isAttempted && isText(value)) return `${body.scope()}.attempt(() => ${given})`;
  return isMade && (call.mayCallBack || body.afterCheck || isAttempted) ? `${body.scope()}.result(${given})` : given;
}

function isText({ kind }: Value): boolean {
  return kind === "string" || kind === "strings";
}

/** Bytes that are no text throw, which must not lose another part of the result. */
function hasTextBesideOwned(call: Call): boolean {
  const parts = partsOf(call);
  const isOwned = ({ value, index }: Part): boolean =>
    ("release" in value && value.release !== undefined) || call.params[index ?? -1]?.role.kind === "outStruct";
  return parts.some((text) => isText(text.value) && parts.some((other) => other !== text && isOwned(other)));
}

function convertedPart(part: Part, site: CallSite): string {
  const { index, value } = part;
  if (index !== undefined && site.role(index).kind === "outStruct") return site.object(index);
  const source = index === undefined ? site.result : site.written(index);
  if (index === undefined && givesPlainStruct(site.call)) return source;
  if (index !== undefined && value.kind === "plain" && abiOf(value.type) === "bool") return `${source} !== 0`;
  if (index !== undefined && value.kind === "plain" && isWidened(value.type)) return `BigInt(${source})`;
  if (site.call.guarded && site.body.afterCheck && value.kind === "plain" && abiOf(value.type) === "pointer")
    return `${site.file.imports.use("outputs", "inOriginal")}(${site.body.scope()}, ${source})`;
  const isWayBack = site.call.leadsBack && index === undefined;
  const live = isWayBack
    ? `${site.file.imports.use("back-pointers", "unlessClosed")}(${source}, ${site.object(0)})`
    : source;
  const converted = index === undefined && !isWayBack ? convertedResult(value, site) : convert(value, live, site);
  return nullIsEmpty(part, site.call.failure)
    ? `${converted} ?? ${value.kind === "array" ? `new ${value.array}(0)` : "[]"}`
    : converted;
}

function convertedResult(value: Value, site: CallSite): string {
  const { call, file, result } = site;
  if (value.kind === "handle" && value.release && call.ownership.result?.orArgument) {
    const args = [value.class.name, result, site.object(0), `(made$) => ${convert(value, "made$", site)}`];
    return `${file.imports.use("by-address", "ownUnlessGiven")}(${args.join(", ")})`;
  }
  const converted = convert(value, result, site);
  if (!call.lendsPart) return converted;
  return `${file.imports.use("parts", "asPart")}(${converted}, ${site.object(0)}, ${stringLiteral(call.function.name)})`;
}
