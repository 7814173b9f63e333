// The x86-64 processor: its calling conventions, its jumps and calls, and which lowering each instruction gets.
import type { Image } from "../../../binary/image.js";
import { memoize } from "../../../memoize.js";
import { type Convention, NONE } from "../../code.js";
import { type Flow, type Processor, TEMPORARY } from "../lowering.js";
import { type Form, instructionReader } from "./instruction.js";
import { INTEGER, type Lower, TESTS } from "./integer.js";
import { Operands, RAX, RCX, RDI, RDX, RSI, RSP } from "./operands.js";
import { lowerOther } from "./other.js";
import { VECTOR } from "./vector.js";

const SYSTEM_V: Convention = {
  stackPointer: RSP,
  arguments: [RDI, RSI, RDX, RCX, 8, 9],
  stackArguments: 8,
  resultAddress: NONE,
  results: [RAX, RDX],
  scratch: 0b1111_1100_0111,
};
const WINDOWS: Convention = {
  stackPointer: RSP,
  arguments: [RCX, RDX, 8, 9],
  stackArguments: 40,
  resultAddress: NONE,
  results: [RAX, RDX],
  scratch: 0b1111_0000_0111,
};

/** How the stack probes of MinGW, compiler-rt and MSVC start, and MSVC's check of the canary. They keep all registers. */
const STACK_HELPER = /^(5150|5051)483d00100000|^4883ec104c8914244c895c2408|^483b0d.{8}(f2)?75..48c1c110/;
const NEAR_BRANCH = 3;

const end =
  (flow: Flow): Lower =>
  ({ out }) =>
    out.leave(flow, 0);
const targetOf = (x: Operands) => x.absolute(x.instruction.nearBranch32);

const CONTROL: Record<string, Lower> = {
  ret: end("return"),
  jmp: (x) => {
    if (x.kind(0) === NEAR_BRANCH) x.out.leave("jump", targetOf(x));
    else if (x.size(0) === 8) x.out.leave("indirect", x.read(0, TEMPORARY));
    else x.out.flow = "invalid";
  },
  call: (x) => {
    if (x.kind(0) === NEAR_BRANCH) x.out.call(targetOf(x), NONE);
    else if (x.size(0) === 8) x.out.call(0, x.read(0, TEMPORARY));
    else x.out.flow = "invalid";
  },
};
for (const name of ["ud0", "ud1", "ud2", "hlt", "int3", "int"]) CONTROL[name] = end("trap");
for (const name of ["retf", "iret", "iretd", "iretq", "sysret", "sysretq"]) CONTROL[name] = end("invalid");
for (const [ending, test] of Object.entries(TESTS))
  CONTROL[`j${ending}`] = (x) => x.out.leave("branch", targetOf(x), test);
for (const name of ["jrcxz", "jecxz", "loop", "loope", "loopne", "xbegin"]) {
  CONTROL[name] = (x) => {
    lowerOther(x);
    x.out.forgetFlags();
    x.out.leave("probe", targetOf(x));
  };
}
CONTROL.syscall = (x) => {
  lowerOther(x);
  x.out.number(RAX);
};

const loweringOf = memoize(({ mnemonic, isVexEncoded }: Form): Lower => {
  const integer = CONTROL[mnemonic] ?? INTEGER[mnemonic];
  const vector = VECTOR.get(isVexEncoded ? mnemonic.slice(1) : mnemonic);
  // `movsd` and `cmpsd` each name a string instruction too.
  if (!vector && mnemonic !== "cmpsd") return integer ?? lowerOther;
  return (x) => {
    if (!x.isVector(0) && !x.isVector(1)) (integer ?? lowerOther)(x);
    else if (x.instruction.hasOpMask || x.instruction.isBroadcast || !vector?.(x)) lowerOther(x);
  };
});

let images = 0;

export function x64(image: Image): Processor {
  const owner = ++images;
  const reader = instructionReader();
  const x = new Operands(reader);
  const isWindows = image.os === "win32";
  const isStackHelper = memoize((address: number) => STACK_HELPER.test(image.bytesAt(address).toString("hex", 0, 16)));
  return {
    convention: isWindows ? WINDOWS : SYSTEM_V,
    outgoingArguments: isWindows ? 32 : 0,
    alignment: 1,
    lower(address, out) {
      const length = reader.read(image, owner, address);
      out.next = address + length;
      if (length === 0) {
        out.flow = "invalid";
        return;
      }
      x.begin(out);
      loweringOf(x.form)(x);
      if (!isWindows || out.flow !== "call") return;
      const callee = out.ops.at(-1)?.target;
      if (typeof callee !== "number" || !isStackHelper(callee)) return;
      out.ops.pop();
      out.flow = "next";
    },
    paddingAt(address) {
      const length = reader.read(image, owner, address);
      const mnemonic = length > 0 && reader.form().mnemonic;
      return mnemonic === "nop" || mnemonic === "int3" ? length : 0;
    },
  };
}
