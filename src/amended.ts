/**
 * A copy of `base` with `changes`, for objects that are made by the hundred. In Node 20, each `{ ...base, more }` that
 * adds a property gets a hidden class of its own, which slows all the code that ever reads it.
 */
export function amended<Base extends object>(base: Base, changes: NoInfer<Partial<Base>>): Base {
  return Object.assign({}, base, changes);
}
