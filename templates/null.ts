// The explicit NULL. It reads as an object with no handle and as an array with no elements, so that generated code
// needs no branch for it.
import { wrongType } from "./check.js";
import { shared } from "./shared.js";

/** C's NULL, which every pointer takes. Whether the library allows it there is up to you. */
export interface nullptr {
  readonly isNullptr: true;
  readonly pointer: null;
  readonly length: 0;
  readonly byteLength: 0;
}

/** C's NULL, which every pointer takes. Whether the library allows it there is up to you. */
export const nullptr: nullptr = shared("nullptr", () =>
  Object.freeze({ isNullptr: true, pointer: null, length: 0, byteLength: 0, toString: () => "null" }),
);

let nullSpelling = "nullptr";

/** For a library that has a `nullptr` of its own. */
export function nullptrAs(name: string): nullptr {
  nullSpelling = name;
  return nullptr;
}

export function isNullptr(value: unknown): value is nullptr {
  return value === nullptr;
}

/** As `ffi.ts` takes it. */
export function nullOr<T>(value: T): Exclude<T, nullptr> | null {
  return value === nullptr ? null : (value as Exclude<T, nullptr>);
}

/** For a pointer argument that is not what was `expected`: NULL if it says so, else an error. */
export function onlyNullptr(value: unknown, where: string, expected: string): null {
  if (value === nullptr) return null;
  if (value !== null) wrongType(value, where, expected);
  throw new TypeError(
    `${where} must be ${expected}, not null. If the library allows NULL there, pass the ${nullSpelling} that this binding exports`,
  );
}
