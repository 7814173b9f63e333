import { expect, test } from "vitest";
import { inferOwnership } from "../../../src/infer/index.js";
import { borrowed, consumed } from "../../../src/infer/ownership/finding.js";
import { analyzeHeader } from "../../support/index.js";

test("facts outrank annotations and comments, and the config outranks facts", async () => {
  const { model, bindings } = await analyzeHeader(`
    typedef struct A A;
    void a_free(A *a);
    /** Returns: (transfer full): a new one. The caller must free it. */
    A *a_new(void);
    /** @param item Does not take ownership. */
    void a_use(A *a, A *item);`);
  const facts = { output: () => borrowed("a fact"), argument: ({ at }) => (at === 1 ? consumed("a fact") : undefined) };
  const verdicts = (options, given) => {
    const [, made, used] = inferOwnership(model, bindings.functions, options, undefined, given).functions.values();
    return [made.result.ownership, used.params[1].ownership];
  };
  const functions = {
    a_new: { result: { ownership: "owned" } },
    a_use: { params: { item: { ownership: "borrowed" } } },
  };
  expect(verdicts({})).toEqual(["owned", "borrowed"]);
  expect(verdicts({}, facts)).toEqual(["borrowed", "consumed"]);
  expect(verdicts({ functions }, facts)).toEqual(["owned", "borrowed"]);
});
