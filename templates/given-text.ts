// Text that C is given together with its destructor. Copying bytes takes two calls, and copying a string takes one.
import { cLibrary } from "./c-library.js";
import type { Scope } from "./call.js";
import { resume, suspend } from "./frames.js";
import { isWindows } from "./host.js";
import { encodeText, freeCopy, mallocCopy, terminatedText } from "./marshal.js";
import type { NativeFunction } from "./native.js";
import type { nullptr } from "./null.js";
import type { Pointer } from "./pointer.js";

/** Its length is that of its UTF-8. */
type Utf8 = string | Uint8Array | null;

/** Beyond this length, the encoder is done before a look at each character is. */
const LONGEST_SCANNED = 128;

function isPlainAscii(text: string): boolean {
  if (text.length > LONGEST_SCANNED) return false;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === 0 || code >= 0x80) return false;
  }
  return true;
}

/** As `encodeText` or, where C is given no length, `terminatedText`. A string that needs no encoding stays one. */
export function utf8ToGive(value: string | Uint8Array | nullptr, isSized: boolean, where: string): Utf8 {
  if (typeof value === "string" && isPlainAscii(value)) return value;
  return isSized ? encodeText(value, 1, where) : terminatedText(value as string, 1, where);
}

let strdup$: NativeFunction<Pointer<never> | null> | undefined;

/** As `mallocCopy`. */
export function mallocText(call: Pick<Scope, "offerCopy">, text: Utf8): Pointer<never> | null {
  if (typeof text !== "string") return mallocCopy(call, text);
  strdup$ ??= cLibrary().bind(isWindows ? "_strdup" : "strdup", "pointer", ["string"]);
  const pointer = strdup$(text);
  if (pointer === null) throw new RangeError(`strdup could not allocate ${text.length} bytes`);
  call.offerCopy(pointer, freeCopy);
  return pointer;
}

/** All of a `Call` that is needed where C is given one copy and nothing else. The engine can inline this whole. */
export class CopyingCall {
  declare private readonly outer: number;
  declare private copy: Pointer | null;

  constructor() {
    this.outer = suspend();
    this.copy = null;
  }

  offerCopy(copy: Pointer): void {
    this.copy = copy;
  }

  handOver(): void {
    this.copy = null;
  }

  end(): void {
    if (this.copy !== null) freeCopy(this.copy);
    resume(this.outer);
  }
}
