/** Words that cannot name a variable or function in a module, or that would change its meaning. */
export const RESERVED_WORDS: ReadonlySet<string> = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends
  false finally for function if implements import in instanceof interface let new null package private protected
  public return static super switch this throw true try typeof undefined var void while with yield`.split(/\s+/),
);

const list = (text: string): string[] => text.split(/\s+/);

/** What `index.ts` exports beside the library's own names. */
export const SUPPORT_NAMES: readonly string[] = list(
  "ffi DisposedError NativeError NativeMemory Pointer setLibraryPath trackLeaks undisposed Callback Vararg vararg",
);

export const RESERVED_AT_TOP: ReadonlySet<string> = new Set([
  ...RESERVED_WORDS,
  ...SUPPORT_NAMES,
  // A module that exports `then` cannot be imported with `import()`.
  ...list(`then globalThis Infinity NaN AggregateError Array ArrayBuffer ArrayBufferView Atomics BigInt BigInt64Array
    BigUint64Array Boolean DataView Date Disposable Error EvalError FinalizationRegistry Float32Array Float64Array
    Function Generator Int8Array Int16Array Int32Array Intl Iterator JSON Map Math Number Object Promise Proxy
    RangeError ReferenceError Reflect RegExp Set SharedArrayBuffer String Symbol SyntaxError TypeError Uint8Array
    Uint8ClampedArray Uint16Array Uint32Array URIError WeakMap WeakRef WeakSet decodeURI decodeURIComponent encodeURI
    encodeURIComponent isFinite isNaN parseFloat parseInt require exports`),
]);

/** A function may have one of these names, but a class or an enum may not. */
export const TYPE_KEYWORDS: readonly string[] = list(
  "any unknown never number bigint boolean string symbol object keyof readonly infer unique asserts",
);

export const RESERVED_ON_OBJECTS: ReadonlySet<string> = new Set(
  list(`constructor dispose disposed pointer share detach then toString toLocaleString valueOf hasOwnProperty
    isPrototypeOf propertyIsEnumerable __proto__`),
);

export const RESERVED_ON_CLASSES: ReadonlySet<string> = new Set(
  list("adopt name length prototype constructor apply call bind caller arguments then toString valueOf __proto__"),
);
