// The values around one native call, as expressions.
import type { CType } from "../../c/model.js";
import type { Call, Failure, Length, Role } from "../../infer/facade/model.js";
import { checkBound } from "./arguments/bounds.js";
import { checkDimensions } from "./arguments/dimensions.js";
import { lowerArguments } from "./arguments/index.js";
import type { Argument } from "./arguments/site.js";
import type { Body } from "./body.js";
import type { FacadeFile } from "./file.js";
import { inElements, type Surroundings } from "./values.js";

type Cause = "errno" | "lastError";

/** Where the system says why the call failed. */
export function causesOf(failure: Failure | undefined): Cause[] {
  return (["errno", "lastError"] as const).filter((name) => failure?.[name]);
}

export class CallSite implements Surroundings {
  readonly call: Call;
  readonly body: Body;
  readonly file: FacadeFile;
  readonly where: string;
  readonly maker: string;
  readonly isAsync: boolean;
  readonly args: Argument[];
  /** The variable that holds the C result, once there is one. */
  result = "";
  /** The expression for `errno` or the last error after the call. */
  cause: (name: Cause) => string = (name) => this.file.call(name);

  constructor(call: Call, receiver: number | undefined, isAsync: boolean, body: Body) {
    this.call = call;
    this.body = body;
    this.file = body.file;
    this.isAsync = isAsync;
    this.where = call.function.name;
    this.maker = (call.function.call?.callee ?? call.function).symbol;
    for (const bound of call.bounds ?? []) checkBound(bound, call, receiver, body);
    for (const each of call.dimensions ?? []) checkDimensions(each, call, receiver, body);
    this.args = lowerArguments(call, receiver, isAsync, body);
  }

  role(index: number): Role {
    return this.call.params[index]?.role as Role;
  }

  get resultType(): CType {
    return this.call.function.type.result;
  }

  readonly object = (index: number): string => {
    const { local } = this.args[index] as Argument;
    this.body.read.add(local);
    return local;
  };

  readonly argument = (index: number): string => {
    const { again, passed } = this.args[index] as Argument;
    return again?.() ?? passed;
  };

  /** What C wrote through a parameter. */
  written(index: number): string {
    const role = this.role(index);
    return "cell" in role && role.cell ? `${this.object(index)}[0]!` : this.object(index);
  }

  length(length: Length): string {
    if (length.from === "function") {
      return `${this.file.ffi(length.function.name)}(${this.args.map((_, index) => this.argument(index)).join(", ")})`;
    }
    if (length.from === "result") return this.result;
    if (length.from === "field") throw new Error("a call's lengths are not in fields");
    const isOut = this.role(length.index).kind === "out";
    return inElements(isOut ? this.written(length.index) : this.argument(length.index), length);
  }
}
