import type { CValue } from "../../c/model.js";
import { printStatement } from "../print.js";
import { integerLiteral, numberLiteral, stringLiteral } from "../text.js";
import { constant, docsOf, PURE } from "./declare.js";
import type { FfiScope, Statement } from "./locals.js";
import { pointerType } from "./type-text.js";

/** Macros and enumerators. Where both have a name, C code sees the macro. */
export function constantStatements(scope: FfiScope): Statement[] {
  const { model, functions } = scope.bindings;
  const declared = new Set([...functions, ...model.globals].map(({ name }) => name));
  const enumerators = model.enums.flatMap(({ enumerators, underlying: type }) =>
    enumerators
      .filter(({ own }) => own)
      .map((each) => ({
        name: each.name,
        deprecated: each.deprecated,
        value: { kind: "integer", value: each.value, type } as const,
      })),
  );
  const statements: Statement[] = [];
  for (const each of [...model.constants, ...enumerators]) {
    if (declared.has(each.name)) continue;
    declared.add(each.name);
    const { type, initializer } = valueText(each.value, scope);
    statements.push(printStatement(constant(scope, each.name, { type, initializer, docs: docsOf(each) })));
  }
  return statements;
}

function valueText(value: CValue, scope: FfiScope): { type?: string; initializer: string } {
  switch (value.kind) {
    case "integer":
      return { initializer: integerLiteral(value.value) };
    case "float":
      return { initializer: numberLiteral(value.value), ...(Number.isFinite(value.value) ? {} : { type: "number" }) };
    case "pointer":
      if (value.address === 0n) return { type: "null", initializer: "null" };
      return { initializer: `${BigInt.asUintN(64, value.address)}n as ${pointerType(value.type, scope)}` };
    case "string": {
      const text = decoded(value);
      if (text !== undefined) return { initializer: stringLiteral(text) };
      const type = `Uint${value.unitSize * 8}Array`;
      return { type, initializer: `${PURE} new ${type}([${value.units.join(", ")}])` };
    }
  }
}

const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** Undefined where the units are not Unicode. */
export function decoded({ units, unitSize }: Extract<CValue, { kind: "string" }>): string | undefined {
  try {
    return unitSize === 1
      ? utf8.decode(Uint8Array.from(units))
      : units.map((unit) => String.fromCodePoint(unit)).join("");
  } catch {
    return undefined;
  }
}
