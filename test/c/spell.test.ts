import { expect, test } from "vitest";
import { spellPrototype } from "../../src/c/spell.js";
import { parsed } from "../parse/helpers.js";

test.each([
  "int f(void)",
  "int f()",
  "const char *const *f(const char *format, ...)",
  "void (*f(int slot, void (*hook)(long)))(long)",
  "short (*f(const int values[4], struct box *, word))[5]",
  "unsigned long long f(long double, volatile enum mode *const mode)",
])("%s is spelled as it was written", (prototype) => {
  const { model } = parsed(`typedef short word; struct box; enum mode { ON }; ${prototype};`);
  expect(spellPrototype(model.functions[0])).toBe(prototype);
});
