import { getSystemErrorMap } from "node:util";
import { InputError } from "../diagnostics.js";
import { displayPath } from "../paths.js";

/** A full disk or a folder that may not be written is a fault in the input too. Other errors stay as they are. */
export function explainSystemError(error: unknown): unknown {
  const { errno, syscall, path } = (error ?? {}) as NodeJS.ErrnoException;
  if (errno === undefined || syscall === undefined) return error;
  const cause = getSystemErrorMap().get(errno)?.[1] ?? `error ${errno}`;
  return new InputError({ message: `${path ? displayPath(path) : "a file"} cannot be read or written: ${cause}` });
}
