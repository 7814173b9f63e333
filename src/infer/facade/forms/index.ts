// A function's forms. The rules for roles hide all that they can; here what is in doubt is handed back to the caller.

import { amended } from "../../../amended.js";
import type { CFunction } from "../../../c/model.js";
import { flatMapped } from "../../../flat-mapped.js";
import { isVisible, planCall, returnedParams } from "../call.js";
import type { Context, Draft, DraftParam } from "../context.js";
import { guessAboutParam } from "../guess.js";
import type { Call, Overload, Role } from "../model.js";
import { parentsOf } from "../roles/handles.js";
import { boundsOf, countedText } from "./bounds.js";
import { dimensionsOf, leadsToRowsOrPointers, noteUnmeasuredInputs } from "./dimensions.js";
import { doubtLength } from "./doubted-lengths.js";
import { doubtOut } from "./doubted-outs.js";
import { allowEcho } from "./echo.js";
import { type Enumeration, findEnumeration } from "./enumeration.js";
import { noteUnchecked } from "./extents.js";
import { givenLengths, givenOuts, noteGuesses } from "./given.js";
import { type Handover, isData, isOutNumber, like } from "./handover.js";
import { rawLists } from "./raw-lists.js";
import { doubtStruct, mayBeSeveral } from "./several-structs.js";
import { doubtShown } from "./shown-numbers.js";
import { isUpdatedHandle, startedFromNull } from "./started-from-null.js";
import { declaredBound } from "./stated-sizes.js";
import { structListOf } from "./struct-lists.js";
import { markUnmeasured } from "./unmeasured.js";
import { doubtUnrelated, noteUnrelated, unrelatedLengths, withoutUnrelated } from "./unrelated-lengths.js";
import { doubtUserData } from "./user-data.js";

interface Form {
  call: Call;
  draft: Draft;
}

export function planForms(fn: CFunction, context: Context): Call {
  const hiding = plan(fn, context);
  const { draft } = hiding;
  const isOpen = (param: DraftParam): boolean =>
    isData(param) ||
    leadsToRowsOrPointers(param) ||
    mayBeSeveral(param, draft) ||
    countedText(param, draft).length > 0 ||
    declaredBound(param).length > 0 ||
    isUpdatedHandle(param, draft) ||
    param.role?.kind === "out" ||
    !isVisible(param.role as Role);
  if (!draft.params.some(isOpen) && draft.override.result?.length === undefined) return hiding.call;

  const others: Overload[] = [];
  const enumeration = findEnumeration(draft);
  const doubts = flatMapped(draft.params, (param) =>
    enumeration?.room.has(param.index)
      ? []
      : (doubtUserData(param, draft) ??
        doubtLength(param, draft) ??
        doubtUnrelated(param, draft) ??
        doubtStruct(param, draft) ??
        doubtOut(param, draft) ??
        doubtShown(param, draft) ??
        []),
  );
  const handover: Handover = new Map(doubts.map(({ param, role }) => [param.index, role]));
  let main = handover.size > 0 ? vary(hiding, handover, hiding) : complete(hiding, hiding);
  if (doubts.length > 0 && !doubts.some(({ certain }) => certain)) {
    const deprecated = `It assumes that ${[...new Set(doubts.map(({ assumed }) => assumed))].join(", and that ")}.`;
    // A number that is read too was an argument, where its array is now.
    const read = doubts.find(({ param: { role } }) => role?.kind === "out" && role.initial)?.param.index;
    const lone = doubts.find(({ param }) => param.role?.kind === "handle")?.param.index;
    const isLone: Overload["when"] = lone === undefined ? undefined : { param: lone, is: "object" };
    const when: Overload["when"] = read === undefined ? isLone : { param: read, is: "number" };
    others.push({ call: complete(hiding, hiding).call, deprecated, ...(when && { when }) });
  }
  const started = startedFromNull(draft);
  if (started.size > 0) {
    const deprecated = "It gives C a pointer to NULL, and assumes that C makes an object there.";
    others.push({ call: vary(hiding, started, hiding).call, deprecated });
  }
  const raw = rawLists(draft);
  if (raw.size > 0) {
    const deprecated = "It takes the address of the list, whose objects you must have detached. Pass them as an array.";
    others.push({ call: vary(hiding, raw, hiding).call, deprecated });
  }
  if (enumeration) {
    const { items, mayBeOne } = enumeration;
    const one = { call: main.call, deprecated: `It assumes that C gives no more than one of \`${items.name}\`.` };
    main = enumerate(enumeration, main, hiding, others);
    // Last, since a form that gives the whole list from the same arguments is better.
    if (!mayBeOne && (isOutNumber(items) || items.role?.kind === "outStruct")) others.push(one);
  } else others.push(...longerForms(main, hiding));
  noteGuesses(main.draft);
  noteUnrelated(main.draft, draft);
  if (!main.call.gathers) noteUnchecked(main.draft, main.call.bounds ?? []);
  noteUnmeasuredInputs(main.call, main.draft);
  if (fn.type.variadic) return withExplicit(main.call, others);
  addOverloads(main.call, others);
  allowEcho(main.call, main.draft);
  return main.call;
}

/** It can have one other form, as a twin. The one that was released keeps the name, if it may be right. */
function withExplicit(main: Call, others: Overload[]): Call {
  const alike = others.filter(({ call }) => receiverOf(call) === receiverOf(main) && !call.gathers);
  const released = alike.find(({ deprecated }) => deprecated);
  const longest = alike.findLast(({ deprecated }) => !deprecated)?.call ?? (released && main);
  const named = released?.call ?? main;
  if (released) named.deprecated = released.deprecated;
  if (longest) named.overloads = [{ call: longest }];
  return named;
}

function receiverOf({ params }: Call): number {
  const first = params.findIndex(({ role }) => isVisible(role));
  return params[first]?.role.kind === "handle" ? first : -1;
}

function plan(fn: CFunction, context: Context, adjust?: (draft: Draft) => void): Form {
  let planned: Draft | undefined;
  const call = planCall(fn, context, (draft) => {
    planned = draft;
    adjust?.(draft);
  });
  return { call, draft: planned as Draft };
}

function vary({ draft }: Form, handover: Handover, hiding: Form): Form {
  return complete(plan(draft.fn, draft.context, like(draft, handover)), hiding);
}

function complete(form: Form, hiding: Form): Form {
  const bounds = withoutUnrelated(boundsOf(form.draft, hiding.draft), hiding.draft);
  if (bounds.length > 0) form.call.bounds = bounds;
  const dimensions = dimensionsOf(form.draft);
  if (dimensions.length > 0) form.call.dimensions = dimensions;
  form.call.list = structListOf(form.call, form.draft);
  markUnmeasured(form.call, form.draft);
  return form;
}

function longerForms(main: Form, hiding: Form): Overload[] {
  const { draft, call } = main;
  const outs = call.list ? new Map<number, Role>() : givenOuts(draft);
  const lengths = new Map([...givenLengths(draft, call.bounds ?? []), ...unrelatedLengths(draft)]);
  const handovers = [outs, ...(lengths.size > 0 ? [new Map([...outs, ...lengths])] : [])];
  return handovers.flatMap((handover) => {
    const [param, role] = [...handover].reduce((a, b) => (b[0] > a[0] ? b : a), [-1, { kind: "plain" }]);
    if (param < 0) return [];
    // What a call was seen to hand over stays handed over.
    const all = new Map([...handedOver(main, hiding), ...handover]);
    const names = [...handover.keys()]
      .filter((index) => !isVisible(draft.params[index]?.role as Role) || outs.has(index))
      .sort((a, b) => a - b)
      .map((index) => `\`${draft.params[index]?.name}\``);
    return {
      call: vary(main, all, hiding).call,
      when: { param, is: kindOf(role) },
      note: `You give ${names.join(", ")}.`,
    };
  });
}

function handedOver({ draft }: Form, hiding: Form): Handover {
  const changed = draft.params.filter(({ role, index }) => role?.kind !== hiding.draft.params[index]?.role?.kind);
  return new Map(changed.map(({ index, role }) => [index, role as Role]));
}

function kindOf({ kind }: Role): NonNullable<Overload["when"]>["is"] {
  return kind === "plain" ? "number" : kind === "buffer" ? "view" : kind === "handle" ? "object" : "list";
}

/** Gives the main form. A form that took the items as an argument keeps that place, unless it could find none. */
function enumerate(
  { items, room, handles, mayBeOne, evidence }: Enumeration,
  base: Form,
  hiding: Form,
  others: Overload[],
): Form {
  const handover = new Map([...handedOver(base, hiding), ...room]);
  const roomy = handles ? base : vary(base, handover, hiding);
  if (mayBeOne) {
    others.push({ call: roomy.call, when: { param: items.index, is: "list" }, note: `You give \`${items.name}\`.` });
    return base;
  }
  if (items.role?.kind === "handle") {
    const deprecated = `It gives C no room for \`${items.name}\`.`;
    others.push({ call: base.call, when: { param: items.index, is: "object" }, deprecated });
  }
  const list = vary(base, handover, hiding);
  const { role } = list.call.params[items.index] as Call["params"][number];
  const isPlain = returnedParams(list.call).length === 1 && !list.call.nothing && !list.call.keeping;
  if (evidence === "refused" || !isPlain || (role.kind !== "buffer" && role.kind !== "structs")) return roomy;
  role.gathered = true;
  list.call.gathers = { items: items.index, handles, parents: parentsOf(list.draft) };
  const assumes = `C gives the count when \`${items.name}\` is NULL`;
  if (evidence === "none" || items.role?.kind === "buffer" || items.role?.kind === "handle") {
    others.push({
      call: list.call,
      note: `It gives the list${evidence === "said" ? "" : `, and assumes that ${assumes}`}.`,
    });
    return roomy;
  }
  if (evidence === "idiom") {
    guessAboutParam(list.draft, items, assumes, ["if so", { nullable: true }], ["if not", { nullable: false }]);
  }
  others.push({ call: roomy.call, note: `You give \`${items.name}\`.` });
  return list;
}

/**
 * Only those that can be told from the forms that it has, and that have the same first argument if that is an object.
 * A deprecated one with another first argument is kept apart.
 */
function addOverloads(main: Call, others: Overload[]): void {
  const countOf = ({ params }: Call): number => params.filter(({ role }) => isVisible(role)).length;
  const overloads = main.overloads ?? [];
  for (const other of others) {
    const count = countOf(other.call);
    const isDistinct = count !== countOf(main) || (other.when !== undefined && other.deprecated !== undefined);
    const receiver = receiverOf(main);
    if (other.deprecated && receiver !== receiverOf(other.call) && isDistinct) {
      main.former ??= { ...other, call: { ...other.call, overloads: undefined } };
      continue;
    }
    const hasReceiver = receiver < 0 || other.call.params[receiver]?.role.kind === "handle";
    if (!isDistinct || !hasReceiver || overloads.some(({ call }) => countOf(call) === count)) continue;
    overloads.push(amended(other, { call: amended(other.call, { overloads: undefined }) }));
  }
  if (overloads.length > 0) main.overloads = overloads;
}
