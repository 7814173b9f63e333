// Runs inference, and spells each decision. Details are spelled by walking the models, so a new one shows by itself.
import type { CModel } from "../../../src/c/model.js";
import { planBindings } from "../../../src/infer/bindings/index.js";
import type { Call, Facade, FacadeClass, Lookup, Member } from "../../../src/infer/facade/model.js";
import { inferFacade, inferOwnership } from "../../../src/infer/index.js";
import type { FunctionOwnership, OwnershipModel, Release, Slot } from "../../../src/infer/ownership/model.js";
import type { Aspects, Verdicts } from "./file.js";

export interface Decided {
  ownership: OwnershipModel;
  verdicts: Verdicts;
}

/** What the header says, as opposed to what was decided, and the reasons. */
const NOT_DECISIONS = new Set(["type", "input", "evidence", "countsMayWait"]);
const SELF_EVIDENT = new Set(["class", "codes", "test", "array"]);
const USUAL = new Set(["retention=call", "encoding=utf8", "transfer=none", "parents=[]", "messages=[]", "params=[]"]);

export function decide(model: CModel): Decided {
  const bindings = planBindings(model, { shim: false, async: [] }, () => {});
  const ownership = inferOwnership(model, bindings.functions, {});
  return { ownership, verdicts: verdictsOf(ownership, inferFacade(model, bindings, ownership, {})) };
}

function spell(value: unknown): string {
  if (value === undefined) return "-";
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) return `[${value.map(spell).join(",")}]`;
  if ("args" in value) return spellRelease(value as Release);
  if ("path" in value) return spellLookup(value as Lookup);
  // A parameter of a callback is the only named thing that is not declared somewhere else.
  if ("name" in value) return "value" in value ? `${value.name}:${spell(value.value)}` : String(value.name);
  const { kind = "", ...rest } = value as { kind?: string };
  const inside = details(rest);
  return inside || !kind ? `${kind}(${inside})` : kind;
}

function spellRelease({ name, args, unexported }: Release): string {
  const usual = args.length === 1 && args[0] === "pointer";
  return `${name}${usual ? "" : spell(args)}${unexported ? "!unexported" : ""}`;
}

function spellLookup({ from, path }: Lookup): string {
  const steps = path?.steps.map((step) => ("function" in step ? step.function.name : `.${step.field.name}`));
  return [from, ...(steps ?? [])].join(">");
}

function details(object: object): string {
  return Object.entries(object)
    .filter(([key, value]) => value !== undefined && value !== false && !NOT_DECISIONS.has(key))
    .map(([key, value]) => (value === true ? key : SELF_EVIDENT.has(key) ? spell(value) : `${key}=${spell(value)}`))
    .filter((detail) => !USUAL.has(detail))
    .sort()
    .join(" ");
}

const words = (...all: (string | undefined | false)[]) => all.filter(Boolean).join(" ");

function spellSlot(slot: Slot | undefined, nullable = slot?.nullable): string {
  const { ownership, nullable: _, ...rest } = slot ?? { ownership: undefined, nullable };
  const text = words(ownership, details(rest), nullable !== undefined && (nullable ? "null" : "nonnull"));
  return text && `{${text}}`;
}

function functionAspects({ result, params, nullable, initializes }: FunctionOwnership, call?: Call): Aspects {
  const aspects: Aspects = {};
  for (let index = 0; index < Math.max(params.length, call?.params.length ?? 0); index++) {
    const param = call?.params[index];
    const slot = spellSlot(params[index], params[index]?.nullable ?? nullable[index]);
    aspects[index] = words(slot, param?.name, param && spell(param.role), param?.handing && spell(param.handing));
  }
  aspects.result = words(spellSlot(result), call?.result && spell(call.result));
  if (initializes) aspects.initializes = details(initializes);
  if (call?.failure) aspects.fails = details(call.failure) || "yes";
  if (call?.nothing) aspects.nothing = spell(call.nothing);
  if (call?.keeping) aspects.keeps = details(call.keeping);
  if (call?.bounds) aspects.bounds = spell(call.bounds);
  if (call?.dimensions) aspects.dimensions = spell(call.dimensions);
  for (const key of ["guarded", "spans", "wideText", "backPointers"] as const)
    if (call?.[key]?.length) aspects[key] = spell(call[key]);
  if (call?.list) aspects.list = details(call.list);
  if (call?.overloads) aspects.forms = call.overloads.map(({ call: other }) => spellForm(other, call)).join(" ");
  if (call?.deprecated) aspects.deprecated = /\{@link (.*?)\}/.exec(call.deprecated)?.[1] ?? "yes";
  if (call?.mayCallBack) aspects.callsBack = "yes";
  return aspects;
}

/** The parameters in which it differs from the main form. */
function spellForm({ params }: Call, main: Call): string {
  const roles = params.map(({ role }) => spell(role));
  return `[${roles.flatMap((role, at) => (role === spell(main.params[at]?.role) ? [] : `${at}=${role}`)).join(",")}]`;
}

function classAspects(each: FacadeClass): Aspects {
  const {
    name,
    formerName = "",
    type,
    pointerType,
    spellings,
    members,
    fields,
    release,
    storage,
    construction,
    ...rest
  } = each;
  return {
    as: name,
    was: formerName,
    release: release ? spell(release) : "",
    storage: storage ? details(storage) : "",
    new: construction ? spell(construction) : "",
    is: details(rest),
  };
}

function spellMember({ name, kind, receiver }: Member, owner?: FacadeClass): string {
  if (!owner) return name;
  return `${owner.name}${kind === "method" ? "#" : "."}${name}${receiver ? `@${receiver}` : ""}`;
}

function verdictsOf(ownership: OwnershipModel, facade: Facade): Verdicts {
  const verdicts: Verdicts = new Map();
  const add = (subject: string, aspects: Aspects) => verdicts.set(subject, { ...verdicts.get(subject), ...aspects });
  const placed = new Map<string, { call: Call; names: string[]; formers: string[] }>();
  for (const owner of [...facade.classes, undefined]) {
    for (const member of owner?.members ?? facade.functions) {
      // A twin differs only in its result.
      const call = (member.addition && placed.get(member.call.function.name)?.call) || member.call;
      const { names = [], formers = [] } = placed.get(call.function.name) ?? {};
      const formerOwner = owner?.formerName ? { ...owner, name: owner.formerName } : owner;
      if (member.formerName || owner?.formerName)
        formers.push(spellMember({ ...member, name: member.formerName ?? member.name }, formerOwner));
      placed.set(call.function.name, { call, names: [...names, spellMember(member, owner)], formers });
    }
  }
  for (const [{ name }, each] of ownership.functions) {
    const { call, names = [], formers = [] } = placed.get(name) ?? {};
    add(name, { as: names.sort().join(" "), was: formers.sort().join(" "), ...functionAspects(each, call) });
  }
  const subjectOf = ({ name }: { name: string }) => `type ${name}`;
  for (const [type, { release, releasers, clear, ref }] of ownership.handles) {
    const names = releasers.map(({ name }) => name).sort();
    add(subjectOf(type), { handle: details({ release, clear, ref }), releasers: names.join(" ") });
  }
  for (const each of facade.classes) {
    add(subjectOf(each.type), classAspects(each));
    for (const { name, field, read, write, list, isTwin, span, extent, rows, tail } of each.fields) {
      const aspects = {
        as: name === field.name ? "" : name,
        read: words(spell(read), list && spell(list), span && spell(span), details({ extent, rows, tail })),
        write: write ? spell(write) : "",
      };
      add(subjectOf(each.type), {
        [`.${field.name}${isTwin ? "[]" : ""}`]: words(
          aspects.as,
          aspects.read,
          aspects.write && `<- ${aspects.write}`,
        ),
      });
    }
  }
  for (const { source, name, formerName = "", flags, members } of facade.enums) {
    add(`enum ${source || name}`, {
      as: name,
      was: formerName,
      flags: flags ? "yes" : "",
      members: members.map(({ name }) => name).join(" "),
      wasMembers: members.flatMap((each) => each.formerName ?? []).join(" "),
    });
  }
  for (const { name, source } of facade.constants) {
    // Most keep their name or lose a prefix, so they are listed by what they lose.
    const subject = source.name.endsWith(name)
      ? `constants ${source.name.slice(0, -name.length)}*`
      : `constants ${source.name}`;
    add(subject, { as: words(verdicts.get(subject)?.as, name) });
  }
  for (const { name, typedef, role } of facade.callbackMakers)
    add(`callback ${typedef.name}`, { as: name, role: spell(role) });
  return verdicts;
}
