import { describe, expect, test } from "vitest";
import { AB, infer, verdicts } from "./support.js";

describe("by name", () => {
  verdicts(
    [
      ["int a_compare(A *a, B *b);", "borrowed"],
      ["int a_draw(A *a, B *b, int x);", "borrowed"],
      ["A *a_create_for(B *b);", "borrowed"],
      ["void a_add(A *a, const B *b);", "borrowed"],
      ["void a_add_reference(A *a, B *b);", "borrowed"],
      ["void a_set_size(A *a, B *b, int width);", "borrowed"],
      ["void A_set1_b(A *a, B *b);", "borrowed"],
      ["void a_add(A *a, B *b);", "unknown"],
      ["void AInsertItemAt(A *a, B *b, int at);", "unknown"],
      ["void a_set_b(A *a, B *b);", "unknown"],
      ["void a_remove(A *a, B *b);", "unknown"],
      ["void b_attach(B *b, A *parent);", "unknown"],
      ["void A_set0_b(A *a, B *b);", "consumed"],
      ["void a_take_b(A *a, B *b);", "consumed"],
      ["void a_append_new(A *a, B *b);", "consumed"],
      ["A *a_new_take(B *b);", "consumed"],
      ["A *b_free_to_a(B *b);", "consumed"],
      ["void *x_realloc(void *b, size_t size);", "consumed"],
    ].map(([declaration, want]) => [declaration, AB + declaration, { [`${/(\w+)\(/.exec(declaration)[1]}.b`]: want }]),
  );
  verdicts([
    ["a counted type is not adopted", `${AB}B *b_ref(B *b); void a_set_b(A *a, B *b);`, { "a_set_b.b": "borrowed" }],
    ["nor is one that nothing releases", "void a_add(A *a, B *b);", { "a_add.b": "borrowed" }],
    [
      "a floating reference may be",
      `${AB}B *b_ref(B *b); B *b_ref_sink(B *b); void a_set_b(A *a, B *b);`,
      { "a_set_b.b": "unknown" },
    ],
  ]);
});

describe("by comment", () => {
  verdicts(
    [
      ["Takes ownership of b.", "consumed"],
      ["Ownership of b is transferred to a.", "consumed"],
      ["Steals the reference.", "consumed"],
      ["@b: (transfer full): the part", "consumed"],
      ["@param b will be freed when a is", "consumed"],
      ["Does not take ownership of b.", "borrowed"],
      ["b is copied.", "borrowed"],
      ["@b: (transfer none): the part", "borrowed"],
      ["The name is copied.", "unknown"],
    ].map(([comment, want]) => [
      comment,
      `${AB}\n/** ${comment} */\nint a_add(A *a, const char *name, B *b);`,
      { "a_add.b": want, "a_add.a": "borrowed" },
    ]),
  );
});

test("an adopted argument lives on in its container", () => {
  const { slot } = infer(`${AB}void a_add(A *a, B *b); void b_attach(B *b, A *parent);`);
  expect([slot("a_add.b").adoptedBy, slot("b_attach.b").adoptedBy, slot("b_free.b").adoptedBy]).toEqual([
    0,
    1,
    undefined,
  ]);
});

test("ownership that passes only on success", () => {
  const { slot } = infer(`${AB}\n/** On success, takes ownership of b. */\nint a_use(A *a, B *b);`);
  expect(slot("a_use.b")).toMatchObject({ ownership: "consumed", keptOnFailure: true });
});

test("a buffer with a destructor, but not a callback's user data", () => {
  const { slot } = infer(`
    int bind(A *a, const char *text, int length, void (*destroy)(void *));
    int watch(A *a, void (*changed)(void *, int), void *data, void (*destroy)(void *));`);
  expect(slot("bind.text")).toMatchObject({ ownership: "consumed", destructor: 3 });
  expect(slot("watch.data")).toBeUndefined();
});
