// Which changes of a verdict cost memory if they are wrong. Every other change costs convenience at most.
import type { Aspects, Change } from "./file.js";

export interface Risk {
  aspect: string;
  reason: string;
}

/** One aspect, taken apart: `{ownership details} name role(details)`. */
interface Parts {
  text: string;
  slot: string;
  ownership: string;
  role: string;
  kind: string;
  all: Aspects;
}

type Check = [reason: string, applies: (before: Parts, after: Parts) => unknown];

const HIDDEN = new Set(["length", "fixed", "destructor", "destructorData", "out", "outStruct", "errorOut"]);
const KEEPING = /\b(kept|given|linked|adopted)\b/;

function partsOf(all: Aspects, aspect: string): Parts {
  const text = all[aspect] ?? "";
  const [, slot = "", rest = ""] = /^(?:\{(.*?)\} ?)?(.*)$/.exec(text) ?? [];
  const role = isParam(aspect) ? rest.replace(/^\S+ /, "") : rest;
  return { text, slot, ownership: slot.split(" ")[0] ?? "", role, kind: role.split("(")[0] ?? "", all };
}

const isParam = (aspect: string) => /^\d+$/.test(aspect);
const detail = (text: string, key: string) =>
  new RegExp(`\\b${key}=(\\w*\\[[^\\]]*\\]|\\w*\\([^)]*\\)|\\w+)`).exec(text)?.[1];
const has = (text: string, flag: string) => new RegExp(`\\b${flag}\\b`).test(text);
const gains = (flag: string) => (before: Parts, after: Parts) => has(after.text, flag) && !has(before.text, flag);
const sets = (key: string) => (before: Parts, after: Parts) =>
  detail(after.text, key) && detail(after.text, key) !== detail(before.text, key);
const parentsOf = ({ role }: Parts): string[] => detail(role, "parents")?.match(/\d+/g) ?? [];
const isHeld = ({ ownership }: Parts) => ownership === "consumed" || ownership === "unknown";
/** The caller gets a wrapper or a view of C's memory, and not a copy. */
const isView = ({ role }: Parts) => /\b(handles?|memory|outStruct)\b/.test(role);

const VALUE: Check[] = [
  ["newly owned", (before, after) => after.ownership === "owned" && before.ownership !== "owned"],
  ["another releaser", sets("release")],
  ["another clearing function", sets("clear")],
  [
    "loses a parent",
    (before, after) => isView(after) && parentsOf(before).some((each) => !parentsOf(after).includes(each)),
  ],
  ["reads another length", sets("length")],
];

const PARAM: Check[] = [
  ...VALUE,
  ["no longer taken over", (before, after) => isHeld(before) && !has(before.slot, "out") && !isHeld(after)],
  ["released after a failure", gains("keptOnFailure")],
  ["newly hidden", (before, after) => HIDDEN.has(after.kind) && before.kind !== after.kind],
  ["filled in otherwise", (before, after) => /^(length|fixed)$/.test(after.kind) && before.role !== after.role],
  ["no longer kept", (before, after) => after.role && KEEPING.test(before.role) && !KEEPING.test(after.role)],
  ["length unchecked", (before, after) => after.role && has(before.role, "minLength") && !has(after.role, "minLength")],
  [
    "newly takes null",
    (before, after) => before.kind !== "plain" && !HIDDEN.has(after.kind) && gains("nullable")(before, after),
  ],
];

const CHECKS: Record<string, Check[]> = {
  result: [...VALUE, ["result dropped", (before, after) => before.role && !after.role && after.all.as]],
  fails: [["failure unseen", (_, after) => !after.text && after.all.as && !partsOf(after.all, "result").role]],
  keeps: [
    ["no longer kept", (_, after) => !after.text && after.all.as],
    ["let go sooner", (before, after) => before.text && sets("replacedBy")(before, after)],
    [
      "another keeper",
      (before, after) => before.text && detail(after.text, "owner") !== "process" && sets("owner")(before, after),
    ],
  ],
  callsBack: [["callbacks unexpected", (_, after) => !after.text && after.all.as]],
  initializes: [["another clearing function", (_, after) => after.text]],
  release: [["another releaser", (_, after) => after.text]],
  handle: [...VALUE, ["another reference function", sets("ref")]],
  storage: VALUE,
  is: [["newly independent", gains("independent")]],
};

export function risksOf({ before = {}, after, aspects }: Change): Risk[] {
  if (!after) return [];
  return aspects.flatMap((aspect) => {
    const checks = isParam(aspect) ? PARAM : aspect.startsWith(".") ? VALUE : (CHECKS[aspect] ?? []);
    const [reason] = checks.find(([, applies]) => applies(partsOf(before, aspect), partsOf(after, aspect))) ?? [];
    return reason ? [{ aspect, reason }] : [];
  });
}
