/** The address of a `T`. With no argument it is `void *`, which as in C converts to and from any other. NULL is `null`. */
export type Pointer<T extends string = string> = bigint & {
  /** For the type checker only, which compares a method's parameters both ways. */
  __pointsTo(type: T): void;
};

export type CharPointer = Pointer<"char" | "signed char" | "unsigned char">;

/** A struct or union, read and written in place. */
export interface View<T extends string = string> {
  /** For the type checker only. No field can have this name. */
  readonly "view of": T;
}

/** What `const char *` takes. A string is valid during the call only; bytes are passed as they are, with no NUL added. */
export type StringArg = string | Uint8Array | CharPointer | null;

/** What `void *` takes. Nothing is copied. */
export type MemoryArg = ArrayBufferView | View | Pointer | null;
