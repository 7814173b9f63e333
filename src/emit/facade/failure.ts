// The test for failure and the error that is thrown.
import type { CType } from "../../c/model.js";
import { abiOf, isCharPointer, resolve } from "../../c/types.js";
import type { Code, Lookup, LookupPath, Test } from "../../infer/facade/model.js";
import { handleName, handleTypeOf } from "../../read/handle-type.js";
import { camelCase, words } from "../../read/names/words.js";
import { Kind } from "../kinds.js";
import { is64Bit, isString } from "../raw/shape.js";
import { pointerType, recordName } from "../raw/type-text.js";
import { member } from "../text.js";
import type { FacadeFile } from "./file.js";

export function testOf(test: Test, result: string, type: CType, file: FacadeFile): string {
  if (test.kind === "function") return `${file.ffi(test.function.name)}(${result})`;
  if (test.kind === "invalid") return `${result} === ${file.use("INVALID_POINTER")}`;
  const value = is64Bit(type) || abiOf(type) === "bool" ? `Number(${result})` : result;
  const code = (each: Code): string => (typeof each === "string" ? file.ffi(each) : String(each));
  const differs = (codes: Code[]): string[] => codes.map((each) => `${value} !== ${code(each)}`);
  if (test.kind === "negative") {
    const [low, high] = test.orWithin?.map(code) ?? [];
    return low ? `${result} < 0 || (${value} >= ${low} && ${value} <= ${high})` : `${result} < 0`;
  }
  if (test.kind === "noneOf") return differs(test.codes).join(" && ");
  if (abiOf(type) === "bool" && String(test.codes) === "0") return `!${result}`;
  return test.codes.map((each) => `${value} === ${code(each)}`).join(" || ");
}

/** `input` is the expression for what the lookup starts from. */
export function lookUp({ path }: Lookup, input: string | undefined, file: FacadeFile): string {
  return path ? `${helperFor(path, file)}(${input ?? ""})` : (input as string);
}

function helperFor(path: LookupPath, file: FacadeFile): string {
  const { input, steps, gives } = path;
  const handle = input && handleTypeOf(input);
  const subject = handle ? words(handleName(handle)) : input ? ["code"] : ["last"];
  return file.helper(path, camelCase([gives, "of", ...subject]), (name) => ({
    kind: Kind.Function,
    name,
    parameters: input
      ? [
          {
            name: "from",
            type: `${handle ? pointerType(input, file.types) : is64Bit(input) ? "number | bigint" : "number"} | null`,
          },
        ]
      : [],
    returnType: `${gives === "message" ? "string" : "number"} | null`,
    statements: [
      `return ${steps.reduce((from: string | undefined, step) => follow(from, step, file), input && "from")};`,
    ],
  }));
}

function follow(from: string | undefined, step: LookupPath["steps"][number], file: FacadeFile): string {
  const isCall = "function" in step;
  const type = isCall ? step.function.type.result : step.field.type;
  const next = isCall
    ? file.ffi(step.function.name)
    : `(pointer) => ${member(`${recordName(step.record, file.types)}.at(pointer)`, step.field.name)}`;
  const value = from === undefined ? `${next}()` : file.call("follow", from, next);
  if (resolve(type).kind === "array") return file.call("readString", value);
  return isCharPointer(type) && !isString(type) ? file.call("readString", value) : value;
}
