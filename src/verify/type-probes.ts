import { alignOf, sizeOf } from "../c/layout.js";
import type { CField, CModel, CRecord, Declaration } from "../c/model.js";
import { integerOf, resolve } from "../c/types.js";
import { COMPILER_DIR } from "../preprocess/builtin/compiler-headers.js";
import { claim, differs, factProbe, imageProbe, measure, type Probe, type Subject } from "./probe.js";
import { shapeFacts, typeFacts } from "./shape.js";
import { anObjectOf, type TypeNames } from "./type-names.js";

const subjectOf = (declaration: Declaration, label = declaration.name): Subject => ({
  category: "types",
  declaration,
  label,
});

/** The inside of a stand-in, such as the members of `max_align_t`, differs from the compiler's own. */
const isStandIn = ({ place }: Declaration) => place.file.startsWith(COMPILER_DIR);

export function typeProbes({ records, enums, typedefs }: CModel, names: TypeNames): Probe[] {
  const probes: Probe[] = [];
  const realigned = new Set(typedefs.filter(({ align }) => align !== undefined).map(({ name }) => name));
  for (const record of records) {
    const name = names.of(record);
    if (!name || !record.layout) continue;
    const { size, align, fields } = record.layout;
    const alignment = realigned.has(name) ? [] : [measure("alignment", `__alignof__(${name})`, align)];
    probes.push(factProbe(subjectOf(record), [measure("size", `sizeof(${name})`, size), ...alignment]));
    if (!isStandIn(record)) for (const field of fields) probes.push(...fieldProbes(record, name, field, names));
  }
  for (const item of enums) {
    const name = names.of(item);
    if (name) probes.push(factProbe(subjectOf(item), shapeFacts(anObjectOf(name), item.underlying)));
  }
  for (const typedef of typedefs) {
    const { name, type } = typedef;
    // Only some compilers have the names that the stand-ins use among themselves.
    if (isStandIn(typedef) && name.startsWith("__")) continue;
    const facts = isStandIn(typedef) ? shapeFacts(anObjectOf(name), type) : typeFacts(anObjectOf(name), type, names);
    if (sizeOf(type) > 0)
      facts.push(measure("alignment", `__alignof__(${name})`, alignOf({ kind: "typedef", typedef })));
    if (facts.length > 0) probes.push(factProbe(subjectOf(typedef), facts));
  }
  return probes;
}

function fieldProbes(record: CRecord, type: string, field: CField, names: TypeNames): Probe[] {
  const { name, bits } = field;
  const subject = subjectOf(record, `${record.name}.${name}`);
  if (!bits) {
    const offset = measure("offset", `__builtin_offsetof(${type}, ${name})`, field.offset);
    return [factProbe(subject, [offset, ...typeFacts(`${anObjectOf(type)}.${name}`, field.type, names)])];
  }
  const initializer = `{ .${name} = -1 }`;
  // A `_Bool` only ever sets its lowest bit.
  const expected = `${bits.offset} to ${bits.offset + (resolve(field.type).kind === "bool" ? 1 : bits.width) - 1}`;
  const position = imageProbe(subject, { type, initializer }, (bytes) => {
    const actual = setBits(bytes);
    return actual === expected ? undefined : differs("range of bits", expected, actual);
  });
  const signed = integerOf(field.type)?.signed ?? false;
  const sign = `((__typeof__((void)0, ${anObjectOf(type)}.${name}))-1 < 0) == ${Number(signed)}`;
  const denial = `it is ${signed ? "unsigned" : "signed"} for the compiler`;
  return [position, factProbe(subject, [claim(sign, denial)])];
}

function setBits(bytes: Buffer): string {
  const first = bytes.findIndex((byte) => byte !== 0);
  const last = bytes.findLastIndex((byte) => byte !== 0);
  const lowest = (bytes[first] ?? 0) & -(bytes[first] ?? 0);
  return `${first * 8 + 31 - Math.clz32(lowest)} to ${last * 8 + 31 - Math.clz32(bytes[last] ?? 0)}`;
}
