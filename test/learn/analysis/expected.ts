// What the code of lib.c does. `undefined` is a fact that must not be claimed.
const fresh = (releaser: string) => ({ is: "fresh", alsoStored: undefined, freedBy: [releaser] });
const part = { result: { is: "part", of: 0 } };
const inBox = (freedWithHolder: boolean, holder = 0) => ({ fate: "stored", holder, freedWithHolder });
const used = { fate: "used" };
const freed = { fate: "freed", sometimes: undefined };

export const EXPECTED = {
  item_peek: { result: fresh("item_show") },
  item_show: { params: { 0: { ...freed, nullTested: true } } },
  box_peek: { result: fresh("box_show") },
  box_show: { params: { 0: { ...freed, nullTested: undefined } } },
  shared_peek: { result: fresh("shared_show") },
  shared_show: { params: { 0: freed } },
  view_peek: {
    result: fresh("view_show"),
    params: { 0: { fate: "stored", holder: "result", freedWithHolder: false } },
  },

  view_own: { params: { 1: { fate: "stored", holder: 0, freedWithHolder: undefined, inPlace: true } } },
  view_lend: { result: undefined },
  hidden_show: { params: { 0: freed } },
  peek_hidden: { result: { is: "reference", freedBy: ["hidden_show"] } },
  take_hidden: { params: { 1: { fate: "referenced" } } },

  name_of: { result: fresh("free"), params: { 0: used } },
  joined: { result: fresh("free") },
  hooked: { result: fresh("free") },
  find_item: { returns: [-2, 0], params: { 1: { out: fresh("item_show"), readFirst: false, writes: "one" } } },
  listed: { result: { is: "fresh", alsoStored: true } },
  new_static: { result: { is: "static" } },
  new_cached: { result: { is: "static" } },
  new_inner: part,
  new_first: part,
  new_label: part,
  new_same: { result: { is: "argument", of: 0 } },
  unlinked: { result: undefined },
  either: { result: undefined },
  copied: { result: fresh("item_show") },
  uncopied: { result: { is: "argument", of: 0 } },
  peek_shared: { result: { is: "reference", freedBy: ["shared_show"] } },
  ref_shared: part,
  virtual_item: { result: undefined },

  look: { params: { 0: { fate: "used", writes: "one" }, 1: freed } },
  glance: { params: { 1: { ...inBox(true), inPlace: undefined } } },
  append: { returns: [-1, 0], params: { 1: inBox(true) } },
  pair: { params: { 1: inBox(true), 2: inBox(true) } },
  far: { params: { 10: inBox(true, 9) } },
  after_struct: { params: { 3: inBox(true, 2) } },
  after_search: { params: { 1: inBox(true) } },
  adopt: { params: { 1: inBox(false) } },
  take: { params: { 1: used } },
  look_shared: { params: { 1: inBox(true) } },
  take_shared: { params: { 1: { fate: "referenced" } } },
  by_kind: { params: { 2: inBox(true) } },
  dispatch: { params: { 1: { fate: undefined } } },
  remember: { params: { 0: { fate: "stored", holder: "library" } } },
  label: { params: { 1: inBox(true) } },
  replace: { params: { 0: { freesTarget: true, readFirst: true, out: fresh("item_show") } } },
  each: { params: { 1: used, 2: used } },
  later: { params: { 1: inBox(false), 2: inBox(false) } },

  get_one: { params: { 1: { fate: "used", readFirst: false, writes: "one", nullTested: undefined } } },
  get_many: { params: { 1: { readFirst: false, writes: "array" } } },
  get_sum: { params: { 1: { readFirst: true, writes: "one" } } },
  get_bytes: { params: { 0: { writes: "array" } } },
  maybe: { returns: [-1, 0], params: { 0: { nullTested: true }, 1: { nullTested: true, writes: "one" } } },
  tested_late: { params: { 0: { nullTested: undefined } } },
  compare: { returns: [-7, 0, 3], jumps: undefined },
  count_of: { returns: undefined },
  fail: { jumps: "always" },
  check: { jumps: "sometimes" },
  protect: { jumps: undefined },
};

/** A passing reference is no transfer. Where it is dropped in line, there is no answer. */
export const NEVER = { visit_shared: ["freed", "stored", "referenced"] };
