import type { CFunction } from "../../../c/model.js";
import type { FacadeClass } from "../model.js";

/** A function's name in a class or at the top, without the shared pieces. Undefined where it has none of them. */
export type Mending = (fn: CFunction, owner: FacadeClass | undefined) => string | undefined;
