// Objects that are passed as `void *`. Only the names of functions and parameters tell one kind from another.

import type { CTypedef } from "../../../c/model.js";
import { flatMapped } from "../../../flat-mapped.js";
import * as lex from "../../../read/lexicon/index.js";
import type { Fn, Input, Site } from "../../../read/model.js";
import { Words } from "../../../read/names/words.js";
import { nounsOf } from "../../../read/signature/mirror.js";
import type { Release, Slot } from "../../ownership/model.js";
import type { Context } from "../context.js";
import type { Guess } from "../model.js";
import type { Kind, Use } from "./model.js";

/** What gives an object, and what releases it. */
interface Pair {
  site: Site;
  releaser: Fn;
  release: Release;
  topic: string[];
  guess?: Guess;
}

interface UntypedKind extends Kind {
  topic: string[];
  /** What parameters of this kind are called. */
  names: Set<string>;
}

export function untypedUses(functions: Fn[], context: Context): Use[] {
  const pairs = findPairs(functions, context);
  if (pairs.length === 0) return [];
  const kinds: UntypedKind[] = [];
  const uses = pairs
    .sort((a, b) => b.topic.length - a.topic.length)
    .map((pair): Use => {
      const { site, release, guess } = pair;
      const slot: Slot = { ownership: "owned", release, evidence: [], out: site.at !== "result" };
      return { kind: kindFor(pair, kinds), fn: site.fn, at: site.at, slot, guess };
    });
  const made = new Map(uses.map(({ fn, kind }) => [fn, kind]));
  for (const site of functions.flatMap(({ inputs }) => inputs)) {
    const kind = site.untyped ? kindOfInput(site, kinds, made.get(site.fn)) : undefined;
    if (!kind) continue;
    const { fn, at } = site;
    const known = context.ownership.functions.get(fn.c)?.params[at];
    const ends = endsWhole(site, kind.topic) && !context.overrides.param(fn.c, at).ownership;
    uses.push({ kind, fn, at, slot: known ?? { ownership: ends ? "consumed" : "borrowed", evidence: [] } });
  }
  // With nothing to be done with it but to free it, it is plain memory.
  const isObject = (kind: Kind): boolean =>
    uses.some((use) => use.kind === kind && isBeyondMemory(use, kind)) ||
    [...kind.releasers].some((fn) => !lex.FREES_MEMORY.has(fn.ending?.verb));
  // A releaser of several would read its list from arguments that it was not given.
  const canBeCalled = ({ release }: Kind): boolean => !release.function?.type.variadic;
  const objects = new Set(kinds.filter((kind) => isObject(kind) && canBeCalled(kind)));
  return uses.filter(({ kind }) => objects.has(kind as UntypedKind));
}

function isBeyondMemory({ fn, slot }: Use, { releasers }: Kind): boolean {
  return (
    !releasers.has(fn) &&
    (slot.ownership !== "owned" || lex.NEW.has(fn.action.making) || lex.OPEN.has(fn.action.making))
  );
}

/** Whether a function is named for ending this argument, and not a part of it. */
export function endsWhole({ fn, at }: Input, topic: string[]): boolean {
  const { ending } = fn;
  const own = new Words(topic);
  // `delete(table, key)`
  if (fn.params.length > 1 && ending?.group === "delete") return false;
  return (
    ending?.subject.at === at && ending.rank >= lex.RANK.cleanup && ending.topic.list.every((word) => own.cover(word))
  );
}

function findPairs(functions: Fn[], context: Context): Pair[] {
  const outputs = flatMapped(functions, ({ outputs }) =>
    outputs.filter((site) => site.untyped && !site.constant && !isMemory(site.fn)),
  );
  if (outputs.length === 0) return [];
  const { api, functions: verdicts } = context.ownership;
  const endings = functions.filter(
    ({ params, inputs: [only], ending }) =>
      params.length === 1 &&
      (only?.untyped || only?.param.received?.untyped) &&
      ending &&
      ending.rank >= lex.RANK.cleanup,
  );
  const pairs: Pair[] = [];
  const rest: Site[] = [];
  for (const site of outputs) {
    const { fn, at } = site;
    const slot = at === "result" ? verdicts.get(fn.c)?.result : verdicts.get(fn.c)?.params[at];
    const override = at === "result" ? context.overrides.function(fn.c).result : context.overrides.param(fn.c, at);
    if (override?.as || override?.length !== undefined) continue;
    if (slot?.release) {
      const { release } = slot;
      const releaser =
        release.function && !release.unexported && release.args.length === 1 ? api.of(release.function) : undefined;
      if (releaser && !freesAnyMemory(releaser)) pairs.push({ site, releaser, release, topic: topicOf(releaser) });
    } else if (
      !override?.ownership &&
      !fn.statements.direct.some(({ output }) => output && output !== "fresh" && output !== "must-release")
    ) {
      const mirror = fn.action.making
        ? endings.find((each) => nounsOf(each) === nounsOf(fn) && !freesAnyMemory(each))
        : undefined;
      if (mirror) pairs.push({ site, releaser: mirror, release: releaseOf(mirror), topic: topicOf(mirror) });
      else rest.push(site);
    }
  }
  const spare = endings.filter((fn) => !freesAnyMemory(fn) && pairs.every(({ releaser }) => releaser !== fn));
  return pairs.length === 0 ? [] : [...pairs, ...namedForWhatTheyGive(rest, spare)];
}

/** `void *socket(void *context, int type)` beside `close(void *s)`, which has nothing else to release. */
function namedForWhatTheyGive(sites: Site[], spare: Fn[]): Pair[] {
  const found = sites.flatMap((site): Pair[] => {
    const { fn } = site;
    const { verb, making, words } = fn.action;
    const topic = topicOf(fn);
    const [parent] = fn.inputs;
    // With one parameter and no verb, it reads a property.
    if (!parent?.untyped || topic.length !== 1 || (!making && (verb || fn.params.length < 2))) return [];
    if (words.has(lex.VIEW) || words.has(lex.EXISTING) || words.has(lex.OF_USER_DATA)) return [];
    const [noun] = topic as [string];
    const fitting = spare.filter((each) => {
      const [name, own] = [nameOf(each.inputs[0] as Input), topicOf(each)];
      if (own.length > 0) return own.join() === noun;
      return name !== "" && name !== nameOf(parent) && (noun.startsWith(name) || new Words([name]).cover(noun));
    });
    const [releaser, other] = fitting;
    if (!releaser || other) return [];
    const setting = (result: object) => ({
      functions: { [fn.name]: site.param ? { params: { [site.at]: result } } : { result } },
    });
    const guess: Guess = {
      assumes: `\`${releaser.name}\` releases what it gives`,
      settings: [
        { when: "if so", config: setting({ release: releaser.name }) },
        { when: "if the library keeps it", config: setting({ ownership: "borrowed" }) },
      ],
    };
    return [{ site, releaser, release: releaseOf(releaser), topic, guess }];
  });
  return found.filter((pair) =>
    found.every((other) => other.releaser !== pair.releaser || other.topic[0] === pair.topic[0]),
  );
}

function isMemory({ words }: Fn): boolean {
  return words.has(lex.ALLOCATES) || words.has(lex.FROM_ALLOCATOR) || words.has(lex.MEMORY);
}

function freesAnyMemory(fn: Fn): boolean {
  return lex.FREES_MEMORY.has(fn.ending?.verb) && topicOf(fn).every((word) => lex.ANY_MEMORY.has(word));
}

function releaseOf({ name, c, inputs }: Fn): Release {
  return { name, function: c, args: [inputs[0]?.untyped ? "pointer" : "address"] };
}

function topicOf({ words, prefixLength }: Fn): string[] {
  return words.list.slice(prefixLength).filter((word) => !lex.VERB.has(word) && !lex.FILLER.has(word));
}

function nameOf({ words }: Input): string {
  return words.list.filter((word, at) => at === 0 || !lex.FILLER.has(word)).join(" ");
}

function isOfMemory(name: string): boolean {
  const words = new Words(name.split(" "));
  return words.has(lex.SUBJECT) || words.has(lex.DATA) || words.has(lex.MEMORY);
}

function kindFor({ site, releaser, release, topic }: Pair, kinds: UntypedKind[]): UntypedKind {
  const name = nameOf(releaser.inputs[0] as Input);
  const isTelling = name.length > 2 && !isOfMemory(name) && !new Words([name]).has(lex.SOME_OBJECT);
  let kind = kinds.find(
    (each) =>
      each.releasers.has(releaser) ||
      (topic.length > 0 ? each.topic.join() === topic.join() : isTelling && each.names.has(name)),
  );
  if (!kind) {
    const prefix = releaser.words.list.slice(0, releaser.prefixLength);
    const own = topic.length > 0 ? topic : isTelling ? name.split(" ") : [];
    const whole = [...prefix, ...own].join("_") || site.fn.name;
    const type: CTypedef = { name: whole, place: site.fn.c.place, own: true, type: site.type };
    const words = own.length > 0 ? own : whole.split("_");
    kind = { type, pointerType: site.type, words, release, releasers: new Set(), topic, names: new Set() };
    if (topic.length > 0) kind.names.add(topic.join(" "));
    kinds.push(kind);
  }
  kind.releasers.add(releaser);
  if (name && !isOfMemory(name)) kind.names.add(name);
  return kind;
}

/** Whether the function's name has the words of the kind, which is the only sure sign of one. */
export function isNamedFor({ fn, kind, at }: Use): boolean {
  return at === 0 && ` ${fn.words.list.slice(fn.prefixLength).join(" ")} `.includes(` ${kind.words.join(" ")} `);
}

/** `made` is the kind that the function gives, which says nothing of what it is given. */
function kindOfInput(site: Input, kinds: UntypedKind[], made: Kind | undefined): UntypedKind | undefined {
  const { fn, at } = site;
  const name = nameOf(site);
  const named = kinds.filter(({ names }) => names.has(name));
  const start = `${fn.words.list.slice(fn.prefixLength).join(" ")} `;
  const isVague = name === "" || named.length > 0 || site.words.has(lex.SOME_HANDLE);
  if (at === 0 && isVague) {
    if (named.length === 1 && !site.words.has(lex.SOME_HANDLE)) return named[0];
    const others = kinds.filter((each) => each !== made && each.topic.length > 0);
    // The verb may come first, as in `encode_rs_char`.
    const namesake =
      others.find(({ topic }) => start.startsWith(`${topic.join(" ")} `)) ??
      others.find(({ topic, names }) => (names.has(name) || !made) && start.includes(` ${topic.join(" ")} `));
    const [only, other] = kinds.filter((each) => each !== made);
    return namesake ?? (!other && (only?.topic.length === 0 || named.length === 1) ? only : undefined);
  }
  // Beside a callback, a `context` is its user data.
  const isUserData = site.words.has(lex.USER_DATA) || site.words.has(lex.SOME_HANDLE);
  return named.length === 1 && !isUserData ? named[0] : undefined;
}
