// Shapes of code that no compiler here can be made to write on demand.
import { join } from "node:path";
import { expect, test } from "vitest";
import { readImage } from "../../src/binary/index.js";
import { decoderFor } from "../../src/learn/decode/index.js";
import { project, testWith } from "../support/index.js";
import { buildLibrary, TOOLCHAINS } from "./decode/builds.js";
import { runLowered } from "./decode/machine.js";

const folder = project({
  "linux.s": `.macro function name
.globl \\name; .type \\name, @function; \\name:
.endm
function known_entry
  movslq 1f(%rip), %rax; lea 1f(%rip), %rsi; add %rsi, %rax; jmp *%rax
2: mov $5, %eax; ret
.section .rodata
1: .long 2b - 1b
.text
function padded
  push %rax; call touch@PLT; .fill 31, 1, 0x90
function split
  mov $3, %r10d; jmp 1f
2: lea 1(%r10), %eax; ret
function split_off
1: inc %r10; jmp 2b`,
  "windows.s": `.globl two_tables, guarded
two_tables:
  cmp $3, %ecx; ja 9f
  lea __ImageBase(%rip), %rdx
  movzbl indexes@IMGREL(%rdx,%rcx), %eax
  mov targets@IMGREL(%rdx,%rax,4), %ecx
  add %rdx, %rcx; jmp *%rcx
first: mov $1, %eax; ret
second: mov $2, %eax; ret
beyond: mov $3, %eax; ret
9: xor %eax, %eax; ret
targets: .long first@IMGREL, second@IMGREL, beyond@IMGREL
indexes: .byte 1, 0, 0, 1, 2
guarded:
  mov $7, %eax; call check; ret
check:
  cmp canary(%rip), %rcx; jne 1f; rol $16, %rcx; xor %eax, %eax
1: ret
.data
canary: .quad 0`,
});

function runnerFor(toolchain, file: string, ...flags: string[]) {
  const image = readImage(buildLibrary(toolchain, join(folder, file), ...flags), toolchain);
  const decoder = decoderFor(image);
  const blocksOf = (name: string) => decoder.decode(image.exported(name) as number, 100).blocks;
  const resultsOf = (name: string) => runLowered(image, decoder, name, [undefined]).map(({ result }) => result);
  return { blocksOf, resultsOf };
}

test("a table read at a known index, long padding after a last call, and a part that jumps back", () => {
  const { blocksOf, resultsOf } = runnerFor(TOOLCHAINS.gcc, "linux.s");
  expect(resultsOf("known_entry")).toEqual([5]);
  expect(blocksOf("padded").map(({ end }) => end)).toEqual(["stop"]);
  expect(resultsOf("split")).toEqual([5]);
  expect(blocksOf("split").flatMap(({ ops }) => ops.filter(({ kind }) => kind === "call"))).toEqual([]);
});

testWith(TOOLCHAINS.windows.packages, "MSVC's pair of tables, and its check of the canary", () => {
  const { resultsOf } = runnerFor(TOOLCHAINS.windows, "windows.s", "-Wl,-export:two_tables,-export:guarded");
  expect(resultsOf("two_tables").sort()).toEqual([0, 1, 2]);
  expect(resultsOf("guarded")).toEqual([7]);
});
