// What a binding's run time hands to the watcher. `templates/native.ts` describes each.

export type NativeFunction<Result = unknown> = (...args: unknown[]) => Result;

export interface Seam {
  backendErrno(): number;
  setBackendErrno(value: number): void;
  bufferAddress(buffer: ArrayBufferView): bigint;
  bufferAt(address: bigint, length: number): ArrayBuffer | undefined;
  functionAt(address: bigint, result: string, params: string[]): NativeFunction;
  openLibrary(path: null): {
    address(symbol: string): bigint | undefined;
    bind<Result>(symbol: string, result: string, params: string[]): NativeFunction<Result>;
  };
  stringAt(address: bigint): string;
}

/** By a bound function, what an async call needs to know of it. */
export type Declarations = WeakMap<
  NativeFunction,
  { direct: NativeFunction; address: bigint; result: string; params: string[] }
>;
