import type { CConstant, CEnumerator, CModel, CValue } from "../c/model.js";
import {
  choiceProbe,
  claim,
  differs,
  type Fact,
  factProbe,
  imageProbe,
  measure,
  type Probe,
  type Subject,
} from "./probe.js";
import { shapeFacts } from "./shape.js";

const subjectOf = (declaration: CConstant | CEnumerator): Subject => ({
  category: "constants",
  declaration,
  label: declaration.name,
});

export function constantProbes({ constants, enums }: CModel): Probe[] {
  const enumerators = enums.flatMap((item) => item.enumerators);
  return [
    ...constants.flatMap((constant) =>
      probesOf({ ...subjectOf(constant), usesMacros: true }, constant.name, constant.value),
    ),
    ...enumerators.map((item) => factProbe(subjectOf(item), valueFacts(item.name, item.value))),
  ];
}

function probesOf(subject: Subject, name: string, constant: CValue): Probe[] {
  const expression = `(${name})`;
  if (constant.kind === "string") return [stringProbe(subject, expression, constant.units, constant.unitSize)];
  const shape = shapeFacts(expression, constant.type);
  if (constant.kind === "integer") return [factProbe(subject, [...valueFacts(expression, constant.value), ...shape])];
  if (constant.kind === "pointer")
    return [factProbe(subject, [measure("address", expression, constant.address), ...shape])];
  const image = imageProbe(subject, { type: "double", initializer: expression }, (bytes) =>
    Object.is(bytes.readDoubleLE(), constant.value)
      ? undefined
      : differs("value", constant.value, bytes.readDoubleLE()),
  );
  return [image, factProbe(subject, shape)];
}

function valueFacts(expression: string, value: bigint): Fact[] {
  const describe = (actual: bigint) => differs("value", value, BigInt.asIntN(64, actual));
  const denial = `it is ${value < 0n ? "not " : ""}negative for the compiler, and ${value} for gen-facade`;
  return [{ expression, expected: value, describe }, claim(`(${expression} < 0) == ${Number(value < 0n)}`, denial)];
}

/** The characters of a string are no constant expressions. */
function stringProbe(subject: Subject, expression: string, units: number[], unitSize: 1 | 2 | 4): Probe {
  const unit = `const unsigned ${{ 1: "char", 2: "short", 4: "int" }[unitSize]}`;
  const isPointer = `__builtin_types_compatible_p(__typeof__((void)0, ${expression}), __typeof__${expression})`;
  const size = `(${isPointer} || sizeof${expression} == ${(units.length + 1) * unitSize})`;
  const same = [size, ...[...units, 0].map((value, index) => `gf_text[${index}] == ${value}u`)].join(" && ");
  const statements = `${unit} *gf_text = (${unit} *)${expression};`;
  return choiceProbe(subject, statements, same, "its text is another for the compiler");
}
