import { FacadeFile } from "../../src/emit/facade/file.js";
import { parametersOf, returnTypeOf } from "../../src/emit/facade/signature.js";
import { isKept } from "../../src/infer/facade/keeping.js";
import type { Call, Facade, Member } from "../../src/infer/facade/model.js";
import { analyzeHeader } from "../support/bind.js";

function failureOf({ failure }: Call): string {
  const test = failure?.test;
  if (!test) return failure?.signal === undefined ? "" : " fails if set";
  if (test.kind === "negative") return ` fails if < 0${failure.errno ? " with errno" : ""}`;
  if (test.kind === "invalid") return " fails if invalid";
  if (test.kind === "function") return ` fails if ${test.function.name}`;
  return ` fails ${test.kind === "oneOf" ? "if" : "unless"} ${test.codes.join(", ")}${failure.errno ? " with errno" : ""}${failure.lastError ? " with lastError" : ""}`;
}

function keepingOf({ keeping, params }: Call): string {
  const kept = params.filter(({ role }) => isKept(role)).map(({ name }) => name);
  return keeping && kept.length > 0 ? ` keeps ${keeping.replacedBy ? "the last" : "every"} ${kept.join(", ")}` : "";
}

/** Without what every pointer takes: `nullptr`, and another binding's objects. */
function plainType(type: string): string {
  return type
    .replace(/Like<([\w$]+)>/g, "$1")
    .replace(/\((\w+) \| nullptr\)\[\]/, "$1[]")
    .replace(/^\((\(.*)\) \| nullptr$/, "$1")
    .replace(/ \| (nullptr|ObjectOf<.*?>)/, "");
}

/** For each C function, a line such as `List#add(value: number): void fails unless 0`. A constructor is `new List`. */
export function signatures(facade: Facade): Map<string, string> {
  const file = new FacadeFile(facade);
  const lines = new Map<string, string>();
  const add = (name: string, member: Member): void => {
    const { call } = member;
    if (member.addition) return;
    const parameters = parametersOf(member, file).map(
      (each) => `${each.name}${each.initializer ? "?" : ""}: ${plainType(each.type)}`,
    );
    const signature = `${name}(${parameters.join(", ")}): ${returnTypeOf(call, file)}`;
    lines.set(call.function.name, signature + failureOf(call) + keepingOf(call));
  };
  for (const { name, members, construction } of facade.classes) {
    for (const member of members.filter(({ forwardsTo }) => !forwardsTo)) {
      const isConstructor = construction?.kind === "factory" && construction.factory === member;
      add(isConstructor ? `new ${name}` : `${name}${member.kind === "static" ? "." : "#"}${member.name}`, member);
    }
  }
  for (const member of facade.functions) add(member.name, member);
  return lines;
}

const LIBRARY = `#include <stddef.h>
#include <stdint.h>
typedef struct px_db px_db;
typedef struct { int x, y; } px_point;
px_db *px_db_new(void);
void px_db_free(px_db *db);
int px_version(void);
`;

/** The line for the last function of `declarations`, in a library that has a handle `px_db` and a struct `px_point`. */
export async function signatureOf(declarations: string, options = {}): Promise<string | undefined> {
  const { facade, bindings } = await analyzeHeader(LIBRARY + declarations, options);
  return signatures(facade).get(bindings.functions.at(-1)?.name ?? "");
}

export async function warningsOf(declarations: string, options): Promise<string[]> {
  const { warnings } = await analyzeHeader(LIBRARY + declarations, options);
  return warnings.map(({ message }) => message);
}
