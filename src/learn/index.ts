// Learns what functions do from the machine code of their library, which is read and never run.
import { readImage } from "../binary/index.js";
import type { CFunction } from "../c/model.js";
import { pointee } from "../c/types.js";
import type { FunctionFacts } from "../facts/model.js";
import { handleTypeOf, lineageOf } from "../read/handle-type.js";
import { decoderFor } from "./decode/index.js";
import { Program, type Routine } from "./program.js";
import type { LearnRequest } from "./request.js";
import { solve } from "./solve.js";
import { factsOf } from "./tell/index.js";
import { findReleasers } from "./tell/releasers.js";
import { slotsOf } from "./tell/slots.js";
import type { Subject } from "./tell/subject.js";
import { argument } from "./values/origin.js";

/** By the functions' names. One that no library defines, or that could not be followed, is left out. */
export function learn(request: LearnRequest): Map<string, FunctionFacts> {
  const { subjects, wanted } = analyse(request);
  const releasers = findReleasers(subjects);
  return new Map(
    subjects.filter(({ fn }) => wanted.has(fn)).map((subject) => [subject.fn.name, factsOf(subject, releasers)]),
  );
}

function analyse(request: LearnRequest): { subjects: Subject[]; wanted: Set<CFunction> } {
  const { model, functions, progress } = request;
  const wanted = new Set(functions.map((fn) => fn.call?.callee ?? fn));
  const program = load(
    request,
    [...wanted].flatMap(({ linkage, symbol }) => (linkage === "external" ? symbol : [])),
  );
  const neighbours = releasersFor(
    [...wanted],
    model.neighbours.filter((each) => "linkage" in each),
  );
  const routines = new Map<CFunction, Routine>();
  // By name, so that the order of the declarations changes nothing.
  for (const fn of [...new Set([...wanted, ...model.unselected, ...neighbours])].sort((a, b) =>
    a.name < b.name ? -1 : 1,
  )) {
    const routine = fn.linkage === "external" && program.exported(fn.symbol, !wanted.has(fn));
    if (routine) routines.set(fn, routine);
  }
  solve(program, [...new Set(routines.values())], progress);
  const subjects = [...routines].flatMap(([fn, { summary }]): Subject[] => {
    const slots = slotsOf(fn.type, model.target);
    const origins = fn.type.params.map(({ type }, index) => {
      const slot = slots[index];
      return slot !== undefined && pointee(type) ? argument(slot) : undefined;
    });
    return summary ? [{ fn, summary, origins }] : [];
  });
  return { subjects, wanted };
}

/** Of other libraries' releasers, those that take any pointer, or a type that the functions use. */
function releasersFor(functions: CFunction[], neighbours: CFunction[]): CFunction[] {
  const types = functions.flatMap(({ type }) => [type.result, ...type.params.map((param) => param.type)]);
  const handles = types.flatMap((type) => handleTypeOf(type) ?? handleTypeOf(pointee(type) ?? type) ?? []);
  const used = new Set(handles.flatMap(lineageOf));
  return neighbours.filter(
    ({
      type: {
        params: [first],
      },
    }) => {
      const handle = first && handleTypeOf(first.type);
      return !handle || used.has(handle);
    },
  );
}

function load({ model, libraries, findDependency, warn }: LearnRequest, symbols: string[]): Program {
  return new Program(libraries, symbols, {
    findDependency,
    load(path) {
      const image = readImage(path, model.target);
      if (image) return { image, decoder: decoderFor(image) };
      if (libraries.includes(path))
        warn({
          message: `nothing was learnt from ${path}: it is damaged, or is no library for this target`,
          hint: "The headers alone decide.",
        });
      return undefined;
    },
  });
}
