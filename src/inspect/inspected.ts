import type { CModel } from "../c/model.js";
import type { Bindings } from "../infer/bindings/model.js";
import type { Facade } from "../infer/facade/model.js";
import type { OwnershipModel } from "../infer/ownership/model.js";

/** The part of an analysis that `inspect` shows. */
export interface Inspected {
  model: CModel;
  bindings: Bindings;
  ownership: OwnershipModel;
  facade: Facade;
}
