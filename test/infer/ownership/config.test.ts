// Overrides that are refused. Those that act are in ../rules/config/.
import { expect, test } from "vitest";
import { analyzeHeader } from "../../support/index.js";

const HEADER = `
  typedef struct A A; typedef struct B B; typedef struct Doc Doc;
  A *a_new(void); void a_free(A *a); void a_zap(A *a); B *b_new(void); void b_free(B *b);
  A *b_get_a(B *b); A *b_get_other(B *b); char *a_name(A *a); void a_add(A *a, B *b); int a_count(A *a);
  int a_fill(A **items, int count); void a_free_with(A *a, Doc *doc); static inline void a_drop(A *a) { a_zap(a); }
  typedef struct { char *p; } S; void s_init(S *s); void s_wipe(S *s);`;
const result = (name, override) => ({ functions: { [name]: { result: override } } });
const param = (name, key, override) => ({ functions: { [name]: { params: { [key]: override } } } });

test.each([
  [result("a_nwe", {}), "no function is named a_nwe", '"a_new"'],
  [result("b_gte_*", {}), "no function matches b_gte_*", '"b_get_*"'],
  [{ classes: { Dco: {} } }, "no struct or handle type named Dco", '"Doc"'],
  [{ classes: { A: { create: "a_neww" } } }, "no function is named a_neww", '"a_new"'],
  [param("a_fill", "item", {}), "a_fill has no parameter item", '"items"'],
  [param("a_add", 2, {}), "a_add has no parameter 2", "a, b"],
  [result("a_new", { release: "a_fre" }), "no function is named a_fre", '"a_free"'],
  [result("a_new", { release: "b_free" }), "`void b_free(B *b)` cannot release", '"a_free"'],
  [{ classes: { A: { release: "b_free" } } }, "`void b_free(B *b)` cannot release", '"a_free"'],
  [result("a_new", { release: "a_free_with" }), "needs an argument", "only the pointer"],
  [result("a_new", { release: "a_drop" }), "static inline", "--shim"],
  [result("a_name", { ownership: "owned" }), "it is owned, but no function releases", "release"],
  [result("a_new", { ownership: "consumed" }), "only an argument can be consumed", "owned"],
  [result("a_count", { ownership: "borrowed" }), "is no pointer", "Remove"],
  [param("a_fill", "count", { ownership: "consumed" }), "is no pointer", "Remove"],
  [param("a_add", "b", { release: "b_free" }), "an argument cannot be owned", "consumed"],
])("%j is an error", async (overrides, message, hint) => {
  const diagnostics = [
    expect.objectContaining({ message: expect.stringContaining(message), hint: expect.stringContaining(hint) }),
  ];
  await expect(analyzeHeader(HEADER, overrides)).rejects.toMatchObject({ name: "InputError", diagnostics });
});
