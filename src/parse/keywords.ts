/** What a word does among a declaration's specifiers. */
export type KeywordRole = "type" | "tag" | "qualifier" | "storage" | "attribute" | "typeof" | "ignored";

export interface Keyword {
  role: KeywordRole;
  /** One spelling for all that mean the same. */
  word: string;
  /** For a word that older headers use as a name, what must come after it. */
  followedBy: RegExp | undefined;
}

const SPELLINGS: Record<KeywordRole, string[]> = {
  type: [
    "void",
    "_Bool",
    "char __int8",
    "short __int16",
    "int __int32",
    "long",
    "__int64",
    "__int128",
    "_BitInt",
    "float",
    "double",
    "signed __signed __signed__",
    "unsigned",
    "_Complex __complex __complex__",
  ],
  tag: ["struct", "union", "enum"],
  qualifier: [
    "const __const __const__",
    "volatile __volatile __volatile__",
    "_Atomic",
    "_Nullable _Nullable_result __nullable",
    "_Nonnull",
  ],
  storage: [
    "typedef",
    "extern",
    "static",
    "inline __inline __inline__ __forceinline",
    "_Thread_local __thread thread_local",
    "constexpr",
    "auto __auto_type",
  ],
  attribute: [
    "__attribute__ __attribute",
    "__declspec _declspec",
    "_Alignas alignas",
    "_Noreturn",
    "__vectorcall",
    "__regcall",
    "__ptr32",
  ],
  typeof: ["typeof __typeof __typeof__", "typeof_unqual __typeof_unqual __typeof_unqual__"],
  // On 64-bit targets these calling conventions are all the default one.
  ignored: [
    "register restrict __restrict __restrict__ __extension__ _Null_unspecified __unaligned __ptr64 __w64",
    "__cdecl _cdecl __stdcall _stdcall __fastcall _fastcall __thiscall",
  ],
};

/** Keywords only in C23 or GNU C. */
const CONTEXTUAL: Record<string, RegExp> = {
  typeof: /^\($/,
  typeof_unqual: /^\($/,
  alignas: /^\($/,
  thread_local: /^\w/,
  constexpr: /^\w/,
};

export const KEYWORDS = new Map<string, Keyword>();
for (const [role, groups] of Object.entries(SPELLINGS)) {
  for (const spellings of groups.map((group) => group.split(" "))) {
    const word = spellings[0] as string;
    for (const text of spellings) KEYWORDS.set(text, { role: role as KeywordRole, word, followedBy: CONTEXTUAL[text] });
  }
}

export const STATEMENT_WORDS = new Set("if else while do for switch case return goto break continue".split(" "));
export const ASM_WORDS = new Set(["asm", "__asm", "__asm__"]);
export const ASSERT_WORDS = new Set(["_Static_assert", "static_assert"]);
