// What C holds on to after a call, and until when. Keeping too long costs memory; too briefly, a crash.

import { abiOf, integerOf, isCharPointer, pointsToConst } from "../../c/types.js";
import type { Draft, DraftParam } from "./context.js";
import { isBytePointer } from "./data-types.js";
import type { Keeping, Role } from "./model.js";

const VISITS =
  /\b(foreach|each|walk|iterate|visit|traverse|enumerate|sort|qsort|search|find|map|reduce|fold|apply|exec|call|invoke|lookup|scan)\b/;
const INSTALLS = /\b(set|hook|handler|callback|cb|install|bind|attach|use|assign)\b/;
const ACCUMULATES =
  /\b(add|append|push|register|subscribe|connect|listen|watch|schedule|queue|enqueue|submit|post|spawn|defer|on|atexit|thread|later|async|start|create|new)\b/;
const SAYS_KEPT =
  /(must|should|has to|needs? to) (remain|stay|be kept|be) (valid|alive|around|available)|must (outlive|persist|not be (freed|modified|released))|\b(not|n't|never) (be )?cop(ied|y)|without copying|no copy|keeps? (a |the |this )?(pointer|reference)|(is|are) (kept|retained|stored)|retains?\b/i;
const SAYS_COPIED = /\b(is|are|be|gets?) (copied|duplicated)|makes? (a|its own) (private |internal )?copy|\bcopies\b/i;
const UNCOPIED_NAME =
  /\b(static|nocopy|no copy|cs|borrow(ed)?|wrap|view|for data|from (mem|memory)|open memory)\b|\w reference$/;
const STORES = /\b(register|subscribe|link|add|append|insert|push)\b/;

export function callbacksAreKept(draft: Draft): boolean {
  const { phrase, fn, params } = draft;
  if (INSTALLS.test(phrase) || ACCUMULATES.test(phrase)) return true;
  if (VISITS.test(phrase)) return false;
  // With a handle to keep it on, keeping the latest one costs nothing.
  const hasHandle = params.some(({ slot }) => slot !== undefined) || abiOf(fn.type.result) === "pointer";
  return hasHandle || abiOf(fn.type.result) === "void";
}

export function dataIsKept(param: DraftParam, draft: Draft): boolean {
  const { fn, doc, phrase, params, ownership } = draft;
  if (param.override.kept !== undefined) return param.override.kept;
  // A long comment is about more than this parameter.
  const summary = fn.doc ? doc.summary : "";
  const about = `${param.doc} ${summary.length < 400 ? summary : sentencesNaming(param.c.name, summary)}`;
  if (SAYS_KEPT.test(about)) return true;
  if (SAYS_COPIED.test(about)) return false;
  if (UNCOPIED_NAME.test(phrase)) return true;
  const isText = isCharPointer(param.type) && pointsToConst(param.type);
  const makes =
    ownership.initializes !== undefined || [ownership.result, ...ownership.params].some((slot) => slot?.release);
  if (makes) return !isText && /\b(new|create|open|init|from)\b/.test(phrase);
  // A setter has one place for its value. `set(table, key, value)` has no end of them, and copies.
  const hasHolder = params.some(({ slot }) => slot && !slot.out);
  const isOnlyData = params.every((other) => other === param || !isBytePointer(other.type));
  return (
    hasHolder &&
    INSTALLS.test(phrase) &&
    isOnlyData &&
    !(isText && /\b(key|name)$/.test(param.phrase) && param.index < params.length - 1)
  );
}

function sentencesNaming(name: string | undefined, text: string): string {
  if (!name || !text.includes(name)) return "";
  return text
    .split(/\.\s/)
    .filter((sentence) => sentence.split(/\W+/).includes(name))
    .join(". ");
}

export function handleIsKept(param: DraftParam, { phrase, params }: Draft): boolean {
  const isValue = param.role?.kind === "handle" && param.role.class.valueLike;
  // A struct passed with a callback that C keeps is the state of that request.
  const isRequest = params.some(({ role }) => role?.kind === "callback" && role.kept);
  const stores =
    INSTALLS.test(phrase) ||
    ((STORES.test(phrase) || /\binit\b/.test(phrase) || isRequest) && !pointsToConst(param.type));
  return param.override.kept ?? (stores && !(isValue && pointsToConst(param.type)));
}

export function isKept(role: Role | undefined): boolean {
  if (role?.kind === "callback") return role.kept;
  if (role?.kind === "handle") return role.transfer === "kept";
  if (role?.kind === "outStruct") return role.linked === true;
  return role !== undefined && "retention" in role && role.retention === "kept";
}

export function decideKeeping(draft: Draft, makesHandle: boolean): Keeping | undefined {
  const { params, phrase, fn, doc } = draft;
  const keepsVarargs = fn.type.variadic && /\bset|\b(config|ctrl|control)\b/.test(phrase);
  if (!keepsVarargs && !params.some(({ role }) => isKept(role))) return undefined;
  const holder = params.find(({ role }) => role?.kind === "handle" && role.transfer === "none");
  const hasCallbacks = params.some(({ role }) => role?.kind === "callback");
  const notifies = params.some(({ role }) => role?.kind === "destructor" && role.of === "closures");
  // Others may hold a counted object, and call its callbacks, after our reference has gone.
  const shared = hasCallbacks && holder?.role?.kind === "handle" && holder.role.class.refCounted;
  if (notifies && (shared || !holder || makesHandle)) return { owner: "notified", replacedBy: undefined };
  if (holder && params.some(({ role }) => role?.kind === "outStruct" && role.linked))
    return { owner: holder.index, replacedBy: undefined };
  if (makesHandle) return { owner: "product", replacedBy: undefined };

  const isKey = ({ role, type }: DraftParam): boolean =>
    role?.kind === "string" ? !role.sized && !isKept(role) : role?.kind === "plain" && integerOf(type) !== undefined;
  const keys = params.filter(
    (param) => isKey(param) || (hasCallbacks && param !== holder && param.role?.kind === "handle"),
  );
  // What is registered under a name replaces what had that name.
  const named =
    /\b(create|register)\d*\b/.test(phrase) &&
    keys.some(({ role }) => role?.kind === "string") &&
    !/\b(listener|observer)/.test(phrase);
  const replaces =
    !(ACCUMULATES.test(phrase) || STORES.test(phrase) || /\binit\b/.test(phrase)) ||
    /\bset\b/.test(phrase) ||
    named ||
    /\breplac/i.test(fn.doc ? doc.summary : "");
  // Where several strings are kept, the first may be the key of the others.
  const [first, second] = params.filter(({ role }) => isKept(role));
  if (first?.role?.kind === "string" && first.index < params.length - 1 && (second || keys.length === 0))
    keys.push(first);
  const replacedBy = [...(shared && holder ? [holder] : []), ...keys].map(({ index }) => index);
  return { owner: holder && !shared ? holder.index : "process", replacedBy: replaces ? replacedBy : undefined };
}
