// An address for each closure that no other ever gets. A gate is a few instructions that pass their own address to the
// one slot which all closures of a signature share. Gates are all alike, so any number of them are the same memory.
import { errno, lastError, setErrno, setLastError } from "./c-library.js";
import { FIRST_GATE, GATE_PAGE, GATE_SIZE, type GateSystem, gateCode } from "./gate-code.js";
import { host, isWindows } from "./host.js";
import { linuxGates } from "./linux-gates.js";
import { MAX_PARAMETERS, type NativeFunction, type NativeType, onArm64Stack } from "./native.js";
import { windowsGates } from "./windows-gates.js";

const LARGEST_GATE_BLOCK = 1024 * 1024;
/** A quarter of the mappings that Linux allows a process. They hold a billion gates. */
let gateBlocksLeft = 16_384;

/** Ended closures keep their relay for a while, since its report names them. */
const MOST_CLOSED = 1024;

/** Undefined where closures of this signature can have no gates. */
export function gateSystem(result: NativeType, params: NativeType[]): GateSystem | undefined {
  const { platform, arch } = host.process;
  const isLinux = platform === "linux" && (arch === "x64" || arch === "arm64");
  const system = isLinux
    ? linuxGates(params, arch === "arm64")
    : isWindows && arch === "x64"
      ? windowsGates(result, params)
      : undefined;
  if (!system) return undefined;
  // On arm64 the back end may put two words of padding before the arguments on the stack.
  const declared = (arch === "arm64" && onArm64Stack(system.params, 2)) || system.params;
  return declared.length <= MAX_PARAMETERS ? system : undefined;
}

class Gate {
  readonly address: bigint;
  readonly #gates: Gates;

  constructor(gates: Gates, address: bigint) {
    this.#gates = gates;
    this.address = address;
  }

  retire(): void {
    this.#gates.close(this.address);
  }
}

export class Gates {
  /** By the address of the gate. */
  readonly #relays = new Map<number, NativeFunction>();
  readonly #closed: number[] = [];
  #closings = 0;
  readonly #system: GateSystem;
  readonly #target: bigint;
  #map: ((former: number) => number) | undefined;
  #start = 0;
  #size = 0;
  #used = 0;

  /** `connect` makes a function with the system's parameters callable. `late` answers for a gate that is long closed. */
  constructor(system: GateSystem, connect: (dispatch: NativeFunction) => bigint, late: NativeFunction) {
    this.#system = system;
    this.#target = connect(system.dispatch((gate) => this.#relays.get(gate) ?? late));
  }

  /** Undefined where the system gives no memory for code. */
  open(relay: NativeFunction): Gate | undefined {
    if (this.#used === this.#size && !this.#grow()) return undefined;
    if (this.#used % GATE_PAGE === 0) this.#used += FIRST_GATE;
    const address = this.#start + this.#used;
    this.#used += GATE_SIZE;
    this.#relays.set(address, relay);
    return new Gate(this, BigInt(address));
  }

  close(address: bigint): void {
    const at = this.#closings++ % MOST_CLOSED;
    this.#relays.delete(this.#closed[at] ?? 0);
    this.#closed[at] = Number(address);
  }

  #grow(): boolean {
    if (gateBlocksLeft === 0) return false;
    const [code, windowsCode] = [errno(), lastError()];
    const size = Math.min(this.#size * 16 || GATE_PAGE, LARGEST_GATE_BLOCK);
    const start = (size === this.#size && this.#map?.(this.#start)) || this.#newBlock(size);
    setErrno(code);
    setLastError(windowsCode);
    gateBlocksLeft = start ? gateBlocksLeft - 1 : 0;
    if (start) [this.#start, this.#size, this.#used] = [start, size, 0];
    return start !== 0;
  }

  #newBlock(size: number): number {
    const code = gateCode(this.#system, this.#target, size, host.process.arch === "arm64");
    this.#map = this.#system.map(code, size === LARGEST_GATE_BLOCK);
    return this.#map?.(0) ?? 0;
  }
}
