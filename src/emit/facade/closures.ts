// The function that C calls, which converts its arguments for the user's closure.

import { flatMapped } from "../../flat-mapped.js";
import type { CallbackRole, Length } from "../../infer/facade/model.js";
import { recordName } from "../raw/type-text.js";
import { stringLiteral } from "../text.js";
import { type Body, indent, wrapped } from "./body.js";
import { convert, inElements, type Surroundings } from "./values.js";

/** The names of the arguments of the call that takes the closure: `all`, and those that a struct may point into. */
interface Arguments {
  all: string[];
  lasting: string[];
}

export function adapter(
  role: CallbackRole,
  closure: string,
  where: string,
  outer: Body,
  { all: given, lasting }: Arguments = { all: [], lasting: [] },
): string {
  const lendsStructs = role.params.some(({ value }) => value?.kind === "struct" && value.lent);
  const sources =
    lendsStructs && lasting.length > 0
      ? [outer.define("sources", `${outer.file.imports.use("lent-struct", "heldWeakly")}(${lasting.join(", ")})`)]
      : [];
  const body = outer.nested();
  const { file } = body;
  const names = role.params.map(({ name }) => body.name(name));
  const used = new Set<number>();
  const argument = (index: number): string => {
    used.add(index);
    return names[index] as string;
  };
  let lender: string | undefined;
  const around: Surroundings = {
    file,
    where,
    argument,
    object: argument,
    length: (length: Length) => {
      if (length.from !== "param") throw new Error("a callback's lengths are among its parameters");
      return length.times === undefined
        ? inElements(argument(length.index), length)
        : `Number(${argument(length.index)}) * Number(${argument(length.times)})`;
    },
    lender: () => {
      lender ??= body.name("lender");
      return lender;
    },
  };

  const wrappers: ((inner: string) => string)[] = [];
  const args = flatMapped(role.params, ({ value }, index) => {
    if (!value) return [];
    if (value.kind === "array" && value.writable) {
      const [bytes, pointer, count] = [body.name("bytes"), argument(index), around.length(value.length)];
      const isBytes = value.array === "Uint8Array";
      const size = isBytes ? count : `Number(${count}) * ${value.array}.BYTES_PER_ELEMENT`;
      wrappers.push((inner) => file.call("withBytes", pointer, size, arrow([bytes], inner)));
      return [isBytes ? bytes : `new ${value.array}(${bytes}.buffer)`];
    }
    const converted = convert(value, argument(index), around);
    if (value.kind === "struct" && value.lent) {
      const places = JSON.stringify(value.lent)
        .replace(/"(\w+)":/g, "$1: ")
        .replaceAll(",", ", ");
      const loan = [
        converted,
        around.lender?.() as string,
        recordName(value.record, file.types),
        argument(index),
        places,
      ];
      return [wrapped(`${file.imports.use("lent-struct", "lentStruct")}(`, [...loan, ...sources], ")")];
    }
    if (value.kind === "struct" && value.pointsInto) {
      const { handles, structs } = value.pointsInto;
      const lists = [handles, structs].map((indices) => `[${indices.map((at) => given[at]).join(", ")}]`);
      return [file.call("pointingInto", converted, ...lists)];
    }
    if (value.kind === "string") {
      const position = role.params.slice(0, index).filter((each) => each.value).length;
      const text = file.call("textArgument", closure, position, `() => ${converted}`);
      if (value.nullable) return [text];
      const ifNull = [closure, position, stringLiteral(where), ...(value.refusesNull ? [true] : [])];
      return [`${text} ?? ${file.imports.use("convert", "nullText")}(${ifNull.join(", ")})`];
    }
    if (value.kind === "array" && !(value.mayEndAtNul && value.nullable))
      return [`${converted} ?? ${file.imports.use("convert", "forNull")}(new ${value.array}(0))`];
    return ["nullable" in value && !value.nullable ? `${converted}!` : converted];
  });
  const call = wrapped(`${closure}(`, args, ")");
  let result =
    role.result === "boolean" ? `(${call} ? 1 : 0)` : role.result === "number" ? file.call("orZero", call) : call;
  for (const wrap of wrappers) result = wrap(result);
  if (lender)
    result = `${lendsStructs ? file.imports.use("lent-struct", "lendingStructs") : file.use("lending")}(${arrow([lender], result)})`;
  const params = names.map((name, index) => (used.has(index) ? name : `_${name}`));
  return arrow(params.slice(0, Math.max(-1, ...used) + 1), result);
}

function arrow(params: string[], result: string): string {
  const head = `(${params.join(", ")}) =>`;
  return head.length + result.length > 70 ? `${head}\n${indent(result)}` : `${head} ${result}`;
}
