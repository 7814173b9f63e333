// Decodes all the code that the functions can reach, and finds what each may call.
import { GENERAL_REGISTERS, NONE, type Op } from "./code.js";
import type { Linked, Module, Program, Routine } from "./program.js";

const LONGEST_FUNCTION = 60_000;
const LONGEST_LEAF = 100;
/** In instructions. What is nearest to the headers' functions is decoded first, and the rest has no answer. */
const BUDGETS = { own: 500_000, dependencies: 80_000 };
/** How many calls deep a dependency is followed. */
const DEEPEST_IN_DEPENDENCY = 7;

interface Variable {
  module: Module;
  address: number;
}

/** What one function's code shows without any analysis. */
interface Mentions {
  callees: Set<Routine>;
  /** The variables that it loads. */
  variables: Variable[];
  /** The functions that it puts in variables. */
  hooks: { variable: Variable; routine: Routine }[];
  /** The functions that it writes into its first argument. */
  installs: { offset: number; routine: Routine }[];
  /** The variables whose address it gives as a first argument. */
  passes: { callee: Routine; variable: Variable }[];
}

export function discover(program: Program, roots: Routine[]): void {
  const left = { ...BUDGETS };
  const mentioned = new Map<Routine, Mentions>();
  const depths = new Map(roots.map((root) => [root, 0]));
  for (const [routine, depth] of depths) {
    const { module } = routine;
    const budget = module?.own ? "own" : "dependencies";
    if (!module || depth > DEEPEST_IN_DEPENDENCY || left[budget] <= 0) continue;
    routine.code = module.decoder.decode(routine.address, LONGEST_FUNCTION);
    left[budget] -= routine.code?.instructions ?? 0;
    const mentions = scan(program, module, routine);
    mentioned.set(routine, mentions);
    for (const callee of mentions.callees)
      if (!depths.has(callee)) depths.set(callee, callee.module?.own ? 0 : depth + 1);
  }
  for (const { hooks } of mentioned.values())
    for (const { variable, routine } of hooks) addHook(variable.module, variable.address, routine);
  for (const { passes } of mentioned.values())
    for (const { callee, variable } of passes)
      for (const { offset, routine } of mentioned.get(callee)?.installs ?? [])
        addHook(variable.module, variable.address + offset, routine);
  for (const [routine, { callees, variables }] of mentioned) {
    for (const { module, address } of variables) for (const hook of module.hooks.get(address) ?? []) callees.add(hook);
    routine.callees = [...callees].filter(({ code }) => code);
  }
}

/** Decodes a function that only a table names, and says whether it can be summarised by itself. */
export function isLeaf(program: Program, routine: Routine): boolean {
  if (routine.module && routine.isLeaf === undefined) {
    routine.code = routine.module.decoder.decode(routine.address, LONGEST_LEAF);
    scan(program, routine.module, routine);
  }
  return routine.isLeaf === true;
}

function addHook({ hooks }: Module, address: number, routine: Routine): void {
  const known = hooks.get(address) ?? [];
  if (!known.includes(routine)) hooks.set(address, [...known, routine]);
}

function scan(program: Program, module: Module, routine: Routine): Mentions {
  const mentions: Mentions = { callees: new Set(), variables: [], hooks: [], installs: [], passes: [] };
  const {
    scratch,
    arguments: [firstArgument],
  } = module.decoder.convention;
  const holds = new Map<number, Linked | "first">([[firstArgument as number, "first"]]);
  const placeOf = ({ a, b, value }: Op): Variable | undefined => {
    if (b !== NONE) return undefined;
    if (a === NONE) return { module, address: value };
    const base = holds.get(a);
    return base && base !== "first" && base.id === undefined
      ? { module: base.module, address: base.address + value }
      : undefined;
  };
  const resultOf = (op: Op): Linked | "first" | undefined => {
    if (op.kind === "address") return program.link(module, op.value);
    if (op.kind === "copy") return holds.get(op.a);
    const place = op.kind === "load" || op.kind === "add" ? placeOf(op) : undefined;
    if (!place) return undefined;
    if (op.kind === "add") return program.link(place.module, place.address);
    if (op.size !== 8) return undefined;
    mentions.variables.push(place);
    const pointer = place.module.image.pointerAt(place.address);
    return pointer === undefined ? undefined : program.link(place.module, pointer);
  };
  let isLeaf = true;
  for (const { ops } of routine.code?.blocks ?? []) {
    for (const op of ops) {
      if (op.kind === "call") {
        const callee = op.target === undefined ? undefined : program.link(module, op.target);
        const given = holds.get(firstArgument as number);
        for (const register of holds.keys())
          if ((scratch >>> register) & 1 || register >= GENERAL_REGISTERS) holds.delete(register);
        if (callee?.id === undefined || callee.module) isLeaf = false;
        if (callee?.id === undefined) continue;
        mentions.callees.add(callee);
        if (given && given !== "first" && given.id === undefined) mentions.passes.push({ callee, variable: given });
      } else if (op.kind === "store") {
        const stored = holds.get(op.to);
        if (!stored || stored === "first" || stored.id === undefined) continue;
        const place = placeOf(op);
        if (place) mentions.hooks.push({ variable: place, routine: stored });
        else if (holds.get(op.a) === "first") mentions.installs.push({ offset: op.value, routine: stored });
      } else if (op.kind !== "compare" && op.kind !== "move" && op.kind !== "fill") {
        const result = resultOf(op);
        if (result) holds.set(op.to, result);
        else holds.delete(op.to);
        // In a dependency, only a hook in a variable is worth following. Its other function pointers lead to all the rest of it.
        const isFollowed = module.own || op.kind === "load";
        if (isFollowed && result && result !== "first" && result.id !== undefined) mentions.callees.add(result);
      }
    }
  }
  routine.isLeaf = isLeaf && routine.code !== undefined;
  return mentions;
}
