// The answers of `__has_attribute` and its kin.
import type { Target } from "../../c/target.js";

export type Dialect = "gcc" | "clang" | "msvc";
type Test = (operand: string) => number | boolean;

export function dialectOf(macros: ReadonlyMap<string, unknown>): Dialect {
  return macros.has("__clang__") ? "clang" : macros.has("_MSC_VER") ? "msvc" : "gcc";
}

const SHARED_ATTRIBUTES = `alias aligned alloc_align alloc_size always_inline artificial assume_aligned cleanup cold
  common const constructor deprecated destructor error fallthrough flatten format format_arg gnu_inline hot leaf malloc
  may_alias mode ms_abi naked no_instrument_function no_profile_instrument_function no_sanitize no_sanitize_address
  no_sanitize_thread no_split_stack no_stack_protector no_address_safety_analysis nocommon noinline nonnull noreturn
  nothrow packed pure retain returns_nonnull returns_twice section sentinel sysv_abi target target_clones tls_model
  transparent_union unavailable unused used vector_size visibility warn_unused_result warning weak weakref
  cdecl stdcall fastcall thiscall regparm ms_struct`;
const GCC_ATTRIBUTES = `access copy designated_init externally_visible gcc_struct ifunc no_icf no_reorder noclone noinit
  no_sanitize_undefined no_sanitize_coverage noipa nonstring noplt optimize patchable_function_entry persistent
  scalar_storage_order simd stack_protect symver warn_if_not_aligned zero_call_used_regs nodiscard maybe_unused
  force_align_arg_pointer`;
const CLANG_ATTRIBUTES = `analyzer_noreturn annotate availability callback cf_consumed cf_returns_not_retained
  cf_returns_retained cf_audited_transfer diagnose_if disable_tail_calls enable_if enum_extensibility ext_vector_type
  flag_enum internal_linkage minsize musttail no_sanitize_memory nodebug noescape not_tail_called ns_consumed optnone
  ns_returns_not_retained ns_returns_retained objc_bridge objc_bridge_mutable overloadable ownership_holds
  ownership_returns ownership_takes pass_object_size swift_name swift_private weak_import acquire_handle release_handle
  use_handle guarded_by capability`;
const STANDARD_ATTRIBUTES = new Map([
  ["deprecated", 201904],
  ["fallthrough", 201904],
  ["maybe_unused", 201904],
  ["nodiscard", 201904],
]);

const SHARED_BUILTINS = `abort abs alloca alloca_with_align assume_aligned choose_expr classify_type constant_p
  convertvector dynamic_object_size expect expect_with_probability extract_return_addr fpclassify frame_address isfinite
  isgreater isgreaterequal isinf isinf_sign isless islessequal islessgreater isnan isnormal isunordered labs llabs
  object_size offsetof prefetch return_address shufflevector trap types_compatible_p unreachable va_copy va_end va_start
  bswap16 bswap32 bswap64 FILE FUNCTION LINE bcmp bzero calloc free malloc realloc printf snprintf sprintf vsnprintf`;
const BUILTIN_FAMILIES = new RegExp(
  [
    "^__builtin_(?:clz|ctz|clrsb|ffs|parity|popcount)l{0,2}$",
    "^__builtin_[su]?(?:add|sub|mul)l{0,2}_overflow$",
    "^__builtin_(?:huge_val|inf|nans?|fabs|copysign|signbit|sqrt|floor|ceil|round|trunc|fma|fmin|fmax|pow|exp|log)[fl]?$",
    "^__builtin_(?:__)?(?:mem(?:chr|cmp|cpy|move|pcpy|set)|str(?:n?cat|r?chr|n?cmp|n?cpy|len|str)|v?sn?printf)(?:_chk)?$",
    "^__(?:atomic|sync)_",
  ].join("|"),
);
const GCC_BUILTINS = `add_overflow_p sub_overflow_p mul_overflow_p bswap128 clear_padding has_attribute shuffle
  speculation_safe_value va_arg_pack va_arg_pack_len`;
const CLANG_BUILTINS = `assume available bitreverse8 bitreverse16 bitreverse32 bitreverse64 debugtrap unpredictable va_arg
  rotateleft8 rotateleft16 rotateleft32 rotateleft64 rotateright8 rotateright16 rotateright32 rotateright64`;
const CLANG_FEATURES = `attribute_analyzer_noreturn attribute_availability attribute_availability_with_message
  attribute_availability_app_extension attribute_availability_with_version_underscores attribute_availability_tvos
  attribute_availability_watchos attribute_availability_with_strict attribute_availability_with_replacement
  attribute_availability_swift attribute_cf_returns_not_retained attribute_cf_returns_retained attribute_cf_consumed
  attribute_deprecated_with_message attribute_deprecated_with_replacement attribute_ext_vector_type
  attribute_overloadable attribute_unavailable_with_message attribute_unused_on_fields enumerator_attributes nullability
  nullability_on_arrays assume_nonnull c_alignas c_alignof c_atomic c_generic_selections c_static_assert c_thread_local
  ownership_holds ownership_returns ownership_takes tls`;
const CLANG_KEYWORDS =
  "_Nonnull _Nullable _Null_unspecified _Atomic _Bool _Float16 _Generic __fp16 __int128 typeof asm";

/** Tests for one of the names, with or without `__` around it. */
function among(names: string): (operand: string) => boolean {
  let set: Set<string> | undefined;
  return (operand) => {
    set ??= new Set(names.split(/\s+/));
    return set.has(bare(operand));
  };
}

function bare(name: string): string {
  return name.replace(/^__(.+)__$/, "$1");
}

export function featureTests(dialect: Dialect, { arch, os }: Target): [string, Test][] {
  const gcc = dialect === "gcc";
  const standard = (name: string) => STANDARD_ATTRIBUTES.get(bare(name)) ?? 0;
  if (dialect === "msvc") return [["__has_c_attribute", standard]];

  const attribute = among(`${SHARED_ATTRIBUTES} ${gcc ? GCC_ATTRIBUTES : CLANG_ATTRIBUTES}`);
  const scoped = (name: string) => {
    const [scope = "", inner] = name.split("::");
    return inner !== undefined && ["gnu", dialect].includes(bare(scope)) && attribute(inner);
  };
  const builtin = among(`${SHARED_BUILTINS} ${gcc ? GCC_BUILTINS : CLANG_BUILTINS}`);
  const hasBuiltin = (name: string) =>
    (name.startsWith("__builtin_") && builtin(name.slice("__builtin_".length))) || BUILTIN_FAMILIES.test(name);
  if (gcc) {
    const any = (name: string) => standard(name) || scoped(name) || attribute(name);
    return [
      ["__has_attribute", any],
      ["__has_cpp_attribute", any],
      ["__has_c_attribute", (name) => standard(name) || scoped(name)],
      ["__has_builtin", hasBuiltin],
    ];
  }
  const keyword = among(CLANG_KEYWORDS);
  return [
    ["__has_attribute", attribute],
    // Before C23, clang takes no `[[...]]`.
    ["__has_c_attribute", () => false],
    ["__has_builtin", (name) => hasBuiltin(name) || /^__is_target_(arch|os|vendor|environment)$/.test(name)],
    ["__has_feature", among(CLANG_FEATURES)],
    ["__has_extension", among(`${CLANG_FEATURES} gnu_asm overloadable_unmarked`)],
    ["__has_declspec_attribute", among(os === "win32" ? "align deprecated dllexport dllimport noinline noreturn" : "")],
    ["__has_warning", () => false],
    ["__building_module", () => false],
    ["__is_identifier", (name) => !keyword(name)],
    ["__is_target_arch", among(arch === "x64" ? "x86_64" : "arm64 aarch64")],
    ["__is_target_os", among({ darwin: "darwin macos macosx", linux: "linux", win32: "windows" }[os])],
    ["__is_target_vendor", among(os === "darwin" ? "apple" : "pc unknown")],
    ["__is_target_environment", among({ darwin: "unknown", linux: "gnu", win32: "msvc" }[os])],
  ];
}
