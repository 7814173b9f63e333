// What a header declares, as a C compiler sees it. Plain data: records, enums and typedefs are compared by identity.
import type { Place } from "../diagnostics.js";
import type { Target } from "./target.js";

export interface Qualifiers {
  const?: boolean;
  volatile?: boolean;
  /** From `_Nullable` and `_Nonnull`. */
  nullable?: boolean;
  /** With several targets, on an integer that differs between them: the one whose JavaScript type it has on all. */
  shownAs?: CType;
}

export type IntegerName =
  | "char"
  | "signed char"
  | "unsigned char"
  | "short"
  | "unsigned short"
  | "int"
  | "unsigned int"
  | "long"
  | "unsigned long"
  | "long long"
  | "unsigned long long";

export interface VoidType extends Qualifiers {
  kind: "void";
}
export interface BoolType extends Qualifiers {
  kind: "bool";
}
export interface IntegerType extends Qualifiers {
  kind: "integer";
  name: IntegerName;
  size: 1 | 2 | 4 | 8;
  signed: boolean;
}
export interface FloatType extends Qualifiers {
  kind: "float";
  name: "float" | "double";
  size: 4 | 8;
}
/** Has a layout but no JavaScript value: `long double`, `__int128`, `_Complex`, vectors, and `va_list` by that name. */
export interface ExoticType extends Qualifiers {
  kind: "exotic";
  name: string;
  size: number;
  align: number;
}
export interface PointerType extends Qualifiers {
  kind: "pointer";
  to: CType;
}
export interface ArrayType extends Qualifiers {
  kind: "array";
  of: CType;
  /** Undefined for `[]` and for a variable length. */
  length: number | undefined;
}
export interface FunctionType extends Qualifiers {
  kind: "function";
  result: CType;
  params: CParam[];
  variadic: boolean;
  /** False for `f()`. */
  prototyped: boolean;
}
export interface RecordType extends Qualifiers {
  kind: "record";
  record: CRecord;
}
export interface EnumType extends Qualifiers {
  kind: "enum";
  enum: CEnum;
}
export interface TypedefType extends Qualifiers {
  kind: "typedef";
  typedef: CTypedef;
}

export type ResolvedType =
  | VoidType
  | BoolType
  | IntegerType
  | FloatType
  | ExoticType
  | PointerType
  | ArrayType
  | FunctionType
  | RecordType
  | EnumType;
export type CType = ResolvedType | TypedefType;

/** A GNU, C23 or `__declspec` attribute. The name has no namespace and no `__` around it. */
export interface Attribute {
  name: string;
  /** The text of each argument. */
  args: string[];
}

export interface Declaration {
  name: string;
  place: Place;
  /** Whether it was selected for binding, as opposed to reached through something that was. */
  own: boolean;
  /** The comment just above or behind it, without delimiters or leading stars; line breaks are kept. */
  doc?: string;
  /** The message, or "" when there is none. */
  deprecated?: string;
}

export interface CParam {
  name: string | undefined;
  /** Arrays and functions are already adjusted to pointers. */
  type: CType;
  /** The type as written, where it was adjusted. */
  declared?: CType;
  doc?: string;
  attributes: Attribute[];
  /** Macros used in its spelling, such as `_Out_`. */
  macros: string[];
}

export interface CFunction extends Declaration {
  /** The name in the library: the `asm` label if there is one. */
  symbol: string;
  type: FunctionType;
  /** `inline` has no symbol of its own; `macro` stands for the call in `call`. */
  linkage: "external" | "inline" | "macro";
  call?: MacroCall;
  /** For an inline function, the functions its body calls. */
  calls?: string[];
  attributes: Attribute[];
  /** Macros used in its spelling outside the parameter list. */
  macros: string[];
  /** For a function with no `doc`, the comment above the run of declarations that it is part of. */
  groupDoc?: string;
}

export interface MacroCall {
  /** External or inline, never another macro. */
  callee: CFunction;
  /** One for each argument of the callee: a parameter of the macro by index, or a constant. */
  args: ({ param: number } | { constant: CValue })[];
}

export interface CField {
  name: string;
  type: CType;
  /** In bytes from the start of the record. */
  offset: number;
  /** For a bit-field; `offset` here is in bits from the start of the record. */
  bits?: { offset: number; width: number };
  doc?: string;
}

export interface RecordLayout {
  size: number;
  align: number;
  /** In order, with the members of unnamed structs and unions in place. Unnamed bit-fields are left out. */
  fields: CField[];
}

/** `name` is unique: `struct tag`, else the typedef's name, else one made from where it stands (`outer_field`). */
export interface CRecord extends Declaration {
  keyword: "struct" | "union";
  tag: string | undefined;
  /** The typedefs that name it directly, in order. */
  typedefNames: string[];
  /** Undefined for an opaque record. */
  layout: RecordLayout | undefined;
  /** Stands in for a type name that was never declared, as when an `#include` is missing. */
  undeclared?: boolean;
  /** With several targets, the fields that it has only on others, and in words which those are. */
  fieldsElsewhere?: { name: string; where: string }[];
}

export interface CEnumerator extends Declaration {
  value: bigint;
}

/** Named as a record is. `name` is "" where there is neither tag nor typedef. */
export interface CEnum extends Declaration {
  tag: string | undefined;
  typedefNames: string[];
  underlying: IntegerType;
  enumerators: CEnumerator[];
}

export interface CTypedef extends Declaration {
  type: CType;
  /** From an `aligned` attribute. */
  align?: number;
}

export interface CGlobal extends Declaration {
  symbol: string;
  type: CType;
}

export type CValue =
  | { kind: "integer"; value: bigint; type: CType }
  | { kind: "float"; value: number; type: CType }
  | { kind: "pointer"; address: bigint; type: CType }
  /** Code units of `unitSize` bytes, without the final NUL. */
  | { kind: "string"; units: number[]; unitSize: 1 | 2 | 4 };

/** An object-like macro, or a `static const` or `constexpr` object, with a constant value. */
export interface CConstant extends Declaration {
  value: CValue;
  /** The comment above the run of `#define`s that it is part of. */
  groupDoc?: string;
}

export interface Skipped {
  name: string;
  reason: string;
  place?: Place;
}

/** The selected declarations in source order, with every record, enum and typedef that they reach. */
export interface CModel {
  target: Target;
  functions: CFunction[];
  globals: CGlobal[];
  constants: CConstant[];
  records: CRecord[];
  enums: CEnum[];
  typedefs: CTypedef[];
  skipped: Skipped[];
  /** Functions of the library's own headers that `include` or `exclude` left out. They still count as evidence. */
  unselected: CFunction[];
  /** What included libraries declare for releasing their objects and memory. None of it is bound. */
  neighbours: (CFunction | CGlobal)[];
  /** With several targets, what only the others declare. */
  elsewhere?: { functions: CFunction[]; records: CRecord[]; constants: Declaration[] };
}
