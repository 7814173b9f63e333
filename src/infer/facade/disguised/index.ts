// Gives a class to each kind of object that is passed as `void *` or `char *`. Its members stand beside the plain
// functions, which go on taking and giving pointers and text.

import type { CFunction, CType } from "../../../c/model.js";
import { isCharPointer, pointee } from "../../../c/types.js";
import { flatMapped } from "../../../flat-mapped.js";
import { groupBy } from "../../../group-by.js";
import { isVoidPointer } from "../../../read/data-types.js";
import * as lex from "../../../read/lexicon/index.js";
import { pascalCase, words } from "../../../read/names/words.js";
import { isVisible, productOf } from "../call.js";
import type { Context } from "../context.js";
import type { Call, FacadeClass, Member } from "../model.js";
import type { Claim } from "../names/collisions.js";
import { formsOf } from "../visible.js";
import { doubledUses } from "./doubled.js";
import type { Kind, Use } from "./model.js";
import { planWithObjects, planWithPointers } from "./plan.js";
import { textUses } from "./text.js";
import { endsWhole, isNamedFor, untypedUses } from "./untyped.js";

export interface Disguised {
  classes: FacadeClass[];
  /** They choose last, so that they displace nothing. */
  claims: Claim[];
  /** The calls that it was given, with some replaced. */
  calls: Call[];
  /** Those that are in the new classes already. */
  added: Call[];
}

export function findDisguised(shown: CFunction[], calls: Call[], context: Context): Disguised {
  const functions = shown.map(context.ownership.api.of);
  const planned = new Map(calls.map((call) => [call.function, call]));
  const isPassedAsPointer = ({ fn, at, slot }: Use): boolean => {
    const call = planned.get(fn.c);
    const role = at === "result" ? undefined : call?.params[at]?.role;
    const given = role?.kind === "out" ? role.value : (role ?? call?.result);
    // In `job_new(void *engine, int size)` the name says that it is no buffer.
    if (at === 0 && !slot.out && !fn.params[0]?.words.isEmpty && context.overrides.param(fn.c, 0).as === undefined)
      return true;
    return !call || given?.kind === "plain" || given?.kind === "memory" || (slot.out === true && !role);
  };
  const untyped = untypedUses(functions, context).filter(isPassedAsPointer);
  const uses = [...untyped, ...textUses(functions, context), ...doubledUses(functions, context)];
  const made = new Set(uses.flatMap(({ kind, slot }) => (slot.release || kind.text ? kind : [])));
  const classes = new Map([...made].map((kind) => [kind, classOfKind(kind, context)]));

  const added: Call[] = [];
  for (const [fn, own] of groupBy(uses, ({ kind, fn }) => (made.has(kind) ? fn : undefined))) {
    const plain = planned.get(fn.c);
    if (!plain || own.some(({ kind }) => kind.releasers.has(fn))) continue;
    const misread = own.filter((use) => misreadsDoubled(use, plain));
    if (misread.length > 0) planned.set(fn.c, planWithPointers(fn.c, misread, context));
    const call = planWithObjects(fn.c, own, classes, context);
    if (own.some((use) => misusesText(use, plain, context))) planned.set(fn.c, call);
    else if (place(call, [...classes.values()])) added.push(call);
  }
  const kept = [...planned.values()];
  const forms = flatMapped([...kept, ...added], (call) => [call, ...(call.overloads ?? []).map((each) => each.call)]);
  for (const [kind, owner] of classes)
    if (kind.text?.hidesData) for (const call of forms) takeListsOf(owner, call, context);
  for (const use of uses) if (use.kind.class) acceptDoubled(use, planned.get(use.fn.c));
  const kinds = [...made].filter((kind) => !kind.text && !kind.class);
  if (kinds.length > 0) for (const call of forms) acceptObjects(call, kinds, context);
  for (const use of untyped) {
    const plain = !use.slot.out && isNamedFor(use) ? planned.get(use.fn.c) : undefined;
    for (const { params } of plain ? formsOf(plain) : []) {
      const role = params[0]?.role;
      if (role?.kind === "plain" && role.orObject) role.onlyOf = classes.get(use.kind);
    }
  }
  const fresh = [...classes].filter(([kind]) => !kind.class);
  return {
    classes: fresh.map(([, owner]) => owner),
    claims: fresh.map((each) => claimOf(...each, context)),
    calls: kept,
    added,
  };
}

function classOfKind(kind: Kind, { overrides }: Context): FacadeClass {
  const { type, pointerType, words: own, release, text } = kind;
  if (kind.class) return Object.assign(kind.class, { pointerType, release });
  const { independent = false, idleTimeout } = overrides.class(type);
  return {
    name: "",
    type,
    pointerType,
    spellings: [own],
    release,
    refCounted: false,
    storage: undefined,
    valueLike: false,
    construction: undefined,
    members: [],
    fields: [],
    independent,
    idleTimeout,
    ...(text && isCharPointer(pointerType) && { text: { length: text.length?.c } }),
  };
}

function claimOf({ type, words: own }: Kind, owner: FacadeClass, { overrides }: Context): Claim {
  const full = pascalCase(words(type.name));
  return {
    source: type.name,
    choices: [pascalCase(own), full, `${full}Handle`],
    fixed: overrides.class(type).name,
    configPath: ["classes", type.name, "name"],
    take: (name) => {
      owner.name = name;
    },
  };
}

/** C would look in front of JavaScript's bytes, or move them. */
function misusesText({ kind, at, slot, fn }: Use, plain: Call, { overrides }: Context): boolean {
  if (!kind.text || at === "result" || slot.out) return false;
  const { as, value } = overrides.param(fn.c, at);
  const given = plain.params[at]?.role.kind;
  return !as && value === undefined && given !== "memory" && (kind.text.hidesData || given === "out");
}

/** C would take a cell or a list of JavaScript's for the object. */
function misreadsDoubled({ kind, at, slot }: Use, plain: Call): boolean {
  const role = kind.class && at !== "result" && !slot.out ? plain.params[at]?.role : undefined;
  if (!role || role.kind === "memory" || role.kind === "fixed") return false;
  return role.kind !== "plain" || role.addressOf !== undefined;
}

/** The plain function takes the object, or the `NativeMemory` that its plain maker gives. */
function acceptDoubled({ at }: Use, plain: Call | undefined): void {
  if (!plain || at === "result") return;
  for (const { params, result } of [plain, ...(plain.overloads ?? []).map(({ call }) => call)]) {
    const role = params[at]?.role;
    if (role?.kind === "memory") role.orObject = true;
    if (role?.kind !== "plain") continue;
    const gives = [result, ...params.map(({ role }) => (role.kind === "out" ? role.value : undefined))];
    role.orObject =
      role.kept || gives.some((value) => value?.kind === "plain" && pointee(value.type)) ? "pinned" : "used";
    for (const value of gives) if (value && "parents" in value) value.parents.push(at);
  }
}

function takeListsOf(owner: FacadeClass, { params, function: fn }: Call, { overrides }: Context): void {
  params.forEach((param, index) => {
    const item = pointee(fn.type.params[index]?.type as CType);
    if (
      param.role.kind === "strings" &&
      item?.kind === "typedef" &&
      item.typedef === owner.type &&
      !overrides.param(fn, index).as
    )
      param.role = { kind: "handles", class: owner, nullable: param.role.nullable };
  });
}

/** As a method of its first argument, and as a factory of what it makes. */
function place(call: Call, classes: FacadeClass[]): boolean {
  const receiver = call.params.findIndex(({ role }) => isVisible(role));
  const role = call.params[receiver]?.role;
  const owner = role?.kind === "handle" ? classes.find((each) => each === role.class) : undefined;
  const made = classes.find((each) => each !== owner && each === productOf(call)?.class);
  const member: Member = { name: "", kind: "static", call };
  made?.members.push(member);
  owner?.members.push({ name: "", kind: "method", call, receiver, forwardsTo: made && { class: made, member } });
  return Boolean(made ?? owner);
}

/** Any `void *` may be one of these objects, which must then outlive what the call makes of it. */
function acceptObjects(call: Call, kinds: Kind[], { ownership }: Context): void {
  const { params, result, function: fn } = call;
  const reading = ownership.api.of(fn);
  const gives = [result, ...params.map(({ role }) => (role.kind === "out" ? role.value : undefined))];
  const products = gives.flatMap((value) => (value && "parents" in value && value.release ? value : []));
  const givesPointer = gives.some((value) => value?.kind === "plain" && isVoidPointer(value.type));
  const topics = kinds.flatMap(({ words }) => words);
  for (const site of reading.inputs) {
    const role = params[site.at]?.role;
    if (role?.kind === "memory" && site.untyped) role.orObject = true;
    if (role?.kind !== "plain") continue;
    const isByAddress = kinds.some(({ releasers }) => releasers.has(reading)) && site.kind === "list";
    if (!site.untyped && !isByAddress) continue;
    const isBorrowed = call.ownership.params[site.at]?.ownership === "borrowed";
    if (isByAddress || (endsWhole(site, topics) && !isBorrowed)) role.orObject = "ended";
    else if (givesPointer || (role.kept && site.at > 0 && !site.words.has(lex.PLAIN_DATA))) role.orObject = "pinned";
    else role.orObject = "used";
    if (role.orObject !== "ended" && !lex.COPY.has(reading.action.making))
      for (const { parents } of products) parents.push(site.at);
  }
}
