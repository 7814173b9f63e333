import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { docComment, numberLiteral, stringLiteral } from "../../src/emit/text.js";
import { bindRaw, strictestCheck } from "./helpers.js";

// Words of JavaScript and TypeScript, globals, and names that ffi.ts uses itself.
const FUNCTIONS =
  "delete _delete function await eval arguments undefined BigInt Object require i32 $i32 $library café delete$".split(
    " ",
  );
const TYPES = "string number any Pointer View Init Uint8Array Promise Signature class RecordType keyof".split(" ");

const HEADER = `${FUNCTIONS.map((name) => `int ${name}(int this, int new);`).join("\n")}
${TYPES.map((name) => `typedef struct { int constructor, __proto__, toString; char text[2]; } ${name};\n${name} echo_${name}(${name} *more, ${name} ${name});`).join("\n")}
enum words { null, NaN, Infinity, export, globalThis };
typedef int (*symbol)(int in, int yield);
typedef struct object object;
typedef long never;
int callAsync(symbol var, object *loans, never args, ...);
int call(void);
#define QUOTING "\`\${x}\` \\" ' \\\\ */ \\n \\xe2\\x80\\xa8 </script>"
#define HALF u"\\xd800"
#define TABBED "\\n\\t* x"
#define LOOKS_LIKE_IMPORT "\\nimport { x } from \\"./runtime/nothing.js\\";"
__attribute__((deprecated("*/ globalThis.injected = 1; /* @ts-ignore @internal \\n//# sourceMappingURL=x"))) int old(void);`;

const SOURCE = `${FUNCTIONS.map((name, index) => `int ${name}(int a, int b) { return a - b + ${index}; }`).join("\n")}
${TYPES.map((name) => `${name} echo_${name}(${name} *more, ${name} value) { return value; }`).join("\n")}
int callAsync(symbol var, object *loans, never args, ...) { return var(1, 2); }
int call(void) { return 9; }`;

describe.each(["ts", "js"])("as %s", async (format) => {
  const { binding, ffi, runtime } = await bindRaw(HEADER, SOURCE, { options: { format, async: ["call"] } });

  test("every C name is exported as it is", async () => {
    const { toPlain } = await runtime("record");
    expect(FUNCTIONS.map((name) => ffi[name](5, 5))).toEqual([...FUNCTIONS.keys()]);
    const fields = '{"constructor":1,"__proto__":2,"toString":3}';
    for (const name of TYPES) {
      const { text: _, ...copy } = toPlain(ffi[`echo_${name}`](null, ffi[name].alloc(JSON.parse(fields))));
      expect(JSON.stringify(copy)).toBe(fields);
    }
    expect([ffi.null, ffi.NaN, ffi.Infinity, ffi.export, ffi.globalThis]).toEqual([0, 1, 2, 3, 4]);
    expect([ffi.callAsync((a, b) => a + b, null, 0), (await ffi.callAsync_()).value]).toEqual([3, 9]);
  });

  test("strings and comments stay text", () => {
    // biome-ignore lint/suspicious/noTemplateCurlyInString: the header's text looks like a template
    expect(ffi.QUOTING).toBe("`${x}` \" ' \\ */ \n \u2028 </script>");
    expect([ffi.HALF, ffi.TABBED]).toEqual(["\ud800", "\n\t* x"]);
    expect(globalThis.injected).toBeUndefined();
    expect(binding.read(format === "ts" ? "ffi.ts" : "ffi.d.ts")).not.toMatch(
      /@ts-ignore|@internal|# sourceMappingURL/,
    );
  });

  test("the output passes the strictest type check", () => {
    expect(strictestCheck(join(binding.out, format === "ts" ? "ffi.ts" : "ffi.d.ts"))).toBe("");
  });
});

test("any text or number survives as a literal, and no text ends a comment", () => {
  const pieces = fc.constantFrom("*", "/", "\\", "\n", "\r", "\u2028", "\0", '"', "@", "internal", "\ud800", " ", "a");
  const evaluate = (code) => new Function(`return ${code}`)();
  const property = fc.property(fc.string({ unit: pieces }), fc.double(), (text, number) => {
    expect([evaluate(stringLiteral(text)), evaluate(numberLiteral(number))]).toEqual([text, number]);
    expect(docComment(text)).not.toMatch(/\*\/|@internal|[\r\u2028]/);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
