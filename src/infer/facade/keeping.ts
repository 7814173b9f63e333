// What C holds on to after a call, and until when. Keeping too long costs memory; too briefly, a crash.
import { abiOf, isCharPointer, pointsToConst } from "../../c/types.js";
import type { Draft, DraftParam } from "./context.js";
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
  /\b(static|nocopy|no copy|reference|const|cs|borrow(ed)?|wrap|view|for data|from (mem|memory|buffer)|open memory)\b/;

export function callbacksAreKept(draft: Draft): boolean {
  const { phrase, fn, params } = draft;
  if (INSTALLS.test(phrase) || ACCUMULATES.test(phrase)) return true;
  if (VISITS.test(phrase)) return false;
  // With a handle to keep it on, keeping the latest one costs nothing.
  const hasHandle = params.some(({ slot }) => slot !== undefined) || abiOf(fn.type.result) === "pointer";
  return hasHandle || abiOf(fn.type.result) === "void";
}

export function dataIsKept(param: DraftParam, draft: Draft): boolean {
  if (param.override.kept !== undefined) return param.override.kept;
  const about = param.doc || (draft.fn.doc ? draft.doc.summary : "");
  if (SAYS_KEPT.test(about) || (draft.fn.doc && SAYS_KEPT.test(draft.doc.summary))) return true;
  if (SAYS_COPIED.test(about)) return false;
  if (UNCOPIED_NAME.test(draft.phrase)) return true;
  const hasHolder = draft.params.some(({ slot }) => slot && !slot.out);
  const isText = isCharPointer(param.type) && pointsToConst(param.type);
  const makes = draft.ownership.initializes !== undefined || /\b(new|create|open|init)\b/.test(draft.phrase);
  return (hasHolder && INSTALLS.test(draft.phrase)) || (makes && !isText);
}

export function handleIsKept(param: DraftParam, { phrase }: Draft): boolean {
  const isValue = param.role?.kind === "handle" && param.role.class.valueLike;
  const stores = INSTALLS.test(phrase) || /\b(register|subscribe|link)\b/.test(phrase);
  return param.override.kept ?? (stores && !(isValue && pointsToConst(param.type)));
}

export function isKept(role: Role | undefined): boolean {
  if (role?.kind === "callback") return role.kept;
  if (role?.kind === "handle") return role.transfer === "kept";
  return role !== undefined && "retention" in role && role.retention === "kept";
}

export function decideKeeping(draft: Draft, makesHandle: boolean): Keeping | undefined {
  const { params, phrase, fn, doc } = draft;
  const keepsVarargs = fn.type.variadic && /\bset|\b(config|ctrl|control)\b/.test(phrase);
  if (!keepsVarargs && !params.some(({ role }) => isKept(role))) return undefined;
  const holder = params.find(({ role }) => role?.kind === "handle" && role.transfer === "none" && !role.nullable);
  const hasCallbacks = params.some(({ role }) => role?.kind === "callback");
  const notifies = params.some(({ role }) => role?.kind === "destructor" && role.of === "closures");
  // Others may hold a counted object, and call its callbacks, after our reference has gone.
  const shared = hasCallbacks && holder?.role?.kind === "handle" && holder.role.class.refCounted;
  if (notifies && (shared || !holder || makesHandle)) return { owner: "notified", replacedBy: undefined };
  if (makesHandle) return { owner: "product", replacedBy: undefined };

  const isKey = ({ role }: DraftParam): boolean =>
    role?.kind === "plain" || role?.kind === "boolean" || (role?.kind === "string" && !role.sized && !isKept(role));
  const keys = params.filter(
    (param) => isKey(param) && !(param.role?.kind === "plain" && abiOf(param.type) === "record"),
  );
  const named =
    /\b(create|register)\b/.test(phrase) &&
    keys.some(({ role }) => role?.kind === "string") &&
    !/\b(listener|observer)/.test(phrase);
  const replaces =
    !ACCUMULATES.test(phrase) || /\bset\b/.test(phrase) || named || /\breplac/i.test(fn.doc ? doc.summary : "");
  const replacedBy = [...(shared && holder ? [holder] : []), ...keys].map(({ index }) => index);
  // In `set(table, key, value)` each key has a value of its own, so a second kept string cannot replace the first.
  const keptStrings = params.filter(({ role }) => role?.kind === "string" && isKept(role));
  const keyed = keptStrings.length > 0 && params.filter(({ role }) => isKept(role)).length > 1;
  if (keyed) replacedBy.push((keptStrings[0] as DraftParam).index);
  return { owner: holder && !shared ? holder.index : "process", replacedBy: replaces ? replacedBy : undefined };
}
