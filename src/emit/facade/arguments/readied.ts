// What is done with a struct's fields when it is passed.
import type { Site } from "./site.js";

/** Gives `object` itself if there is nothing to do. */
export function readied(object: string, { call, index, body, where }: Site): string {
  const { imports } = body.file;
  const param = call.params[index];
  const checked = param?.needsArrays ? `${imports.use("null-arrays", "withItsArrays")}(${object}, ${where})` : object;
  return param?.hasRuns ? `${imports.use("field-runs", "withItsRuns")}(${checked}, ${body.scope()})` : checked;
}
