// On the targets that cannot run here, clang must lower a record and its carrier to the same registers.
import { expect, test } from "vitest";
import { carrierOf } from "../../src/backend/koffi/carrier.js";
import { resolve } from "../../src/c/types.js";
import { analyzeHeader, describeWith, output } from "../support/index.js";

const BODIES = [
  "float a;",
  "float a, b, c;",
  "double a[4];",
  "double a[5];",
  "float a; double b;",
  "float a; int b;",
  "struct { float x, y; } a[2];",
  "union { float a[2]; struct { float x, y; } b; } u;",
  "union { float a; int b; } u;",
  "char a[3];",
  "short a; char b[9];",
  "int a : 3; float b;",
  "void *a; long long b; char c;",
  "struct __attribute__((packed)) { char a; int b; } p;",
];
const RECORDS = BODIES.map((body, index) => `struct r${index} { ${body} };`);
const ELEMENTS = { u8: "unsigned char", f32: "float", f64: "double" };

describeWith(["clang"], "a carrier is passed as its record is", () => {
  const targets = ["aarch64-linux-gnu", "aarch64-apple-darwin", "aarch64-pc-windows-msvc", "x86_64-pc-windows-msvc"];
  test.each(targets)("on %s", async (target) => {
    const header = RECORDS.map((record, index) => `${record}\nvoid take${index}(struct r${index});`).join("\n");
    const { model } = await analyzeHeader(header, { target });
    const carriers = model.functions.map(({ type }, index) => {
      const { text } = carrierOf(resolve(type.params[0].type).record, model.target);
      return `struct r${index} { ${text.replace(/^\w+/, (element) => `${ELEMENTS[element]} head`)}; };`;
    });
    const lowered = (records) => {
      const input = records.map(
        (record, index) => `${record} struct r${index} f${index}(struct r${index} r) { return r; }`,
      );
      const ir = output("clang", ["-target", target, "-xc", "-S", "-emit-llvm", "-o-", "-"], {
        input: input.join("\n"),
      });
      return ir.match(/^define .*/gm).map((line) => line.replace(/ align \d+/g, ""));
    };
    expect(lowered(RECORDS)).toHaveLength(RECORDS.length);
    expect(lowered(carriers)).toEqual(lowered(RECORDS));
  });
});
