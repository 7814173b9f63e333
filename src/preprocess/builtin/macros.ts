import type { Target } from "../../c/target.js";
import { defines, each, flags } from "./defines.js";
import { floatMacros, integerMacros } from "./type-macros.js";

/** The `#define`s of the target's usual compiler, in C17 mode: gcc 12, clang on macOS, and MSVC on Windows. */
export function predefinedMacros(target: Target): string {
  const { environment } = target;
  const gcc = environment !== "msvc" && environment !== "apple";
  const common = defines({
    __STDC_VERSION__: "201710L",
    __STDC_HOSTED__: 1,
    __ORDER_LITTLE_ENDIAN__: 1234,
    __ORDER_BIG_ENDIAN__: 4321,
    __ORDER_PDP_ENDIAN__: 3412,
    __BYTE_ORDER__: "__ORDER_LITTLE_ENDIAN__",
  });
  const compiler =
    environment === "msvc" ? msvc(target) : gnuFamily(target) + (gcc ? gcc12(target) : appleClang(target));
  return common + integerMacros(target) + floatMacros(target, gcc) + compiler;
}

function msvc({ arch }: Target): string {
  return (
    flags("_WIN32 _WIN64 _MSC_EXTENSIONS _MSC_BUILD _MT __STDC_NO_COMPLEX__ __STDC_NO_VLA__") +
    defines({ _MSC_VER: 1938, _MSC_FULL_VER: 193833130, _INTEGRAL_MAX_BITS: 64, _MSVC_TRADITIONAL: 0 }) +
    defines(arch === "x64" ? { _M_X64: 100, _M_AMD64: 100 } : { _M_ARM64: 1 })
  );
}

function gnuFamily({ arch, os, longSize, charSigned }: Target): string {
  const processor =
    arch === "x64"
      ? flags(`__x86_64__ __x86_64 __amd64__ __amd64 __MMX__ __SSE__ __SSE2__ __SSE_MATH__ __SSE2_MATH__ __FXSR__
          __SEG_FS __SEG_GS __code_model_small__`)
      : flags(`__aarch64__ __AARCH64EL__ __AARCH64_CMODEL_SMALL__ __ARM_64BIT_STATE __ARM_ARCH_ISA_A64 __ARM_NEON
          __ARM_PCS_AAPCS64 __ARM_FEATURE_CLZ __ARM_FEATURE_FMA __ARM_FEATURE_IDIV __ARM_FEATURE_UNALIGNED
          __ARM_FP16_FORMAT_IEEE __ARM_FP16_ARGS __ARM_FEATURE_NUMERIC_MAXMIN`) +
        defines({ __ARM_ARCH: 8, __ARM_ARCH_PROFILE: 65, __ARM_FP: 14 });
  const atomics = "BOOL CHAR CHAR16_T CHAR32_T WCHAR_T SHORT INT LONG LLONG POINTER";
  return (
    processor +
    flags(`__STDC__ __STDC_UTF_16__ __STDC_UTF_32__ __GNUC_STDC_INLINE__ __NO_INLINE__ __PRAGMA_REDEFINE_EXTNAME
      __GCC_ATOMIC_TEST_AND_SET_TRUEVAL`) +
    each("RELAXED CONSUME ACQUIRE RELEASE ACQ_REL SEQ_CST", (order, index) => `#define __ATOMIC_${order} ${index}`) +
    each(atomics, (type) => `#define __GCC_ATOMIC_${type}_LOCK_FREE 2`) +
    each("1 2 4 8", (size) => `#define __GCC_HAVE_SYNC_COMPARE_AND_SWAP_${size} 1`) +
    defines({
      _LP64: longSize === 8,
      __LP64__: longSize === 8,
      __CHAR_UNSIGNED__: !charSigned,
      __SIZEOF_INT128__: 16,
      __BIGGEST_ALIGNMENT__: os === "darwin" && arch === "arm64" ? 8 : 16,
      __FINITE_MATH_ONLY__: 0,
      __USER_LABEL_PREFIX__: os === "darwin" ? "_" : "",
      __GCC_ASM_FLAG_OUTPUTS__: 1,
      __REGISTER_PREFIX__: "",
      __PIC__: 2,
      __pic__: 2,
    })
  );
}

function gcc12({ arch, os, environment }: Target): string {
  const version = { __GNUC__: 12, __GNUC_MINOR__: 2, __GNUC_PATCHLEVEL__: 0, __VERSION__: '"12.2.0"' };
  const floats = { __GCC_IEC_559: 2, __GCC_IEC_559_COMPLEX: 2, __FLT_EVAL_METHOD_TS_18661_3__: 0 };
  const x64 = { __k8: 1, __k8__: 1, __MMX_WITH_SSE__: 1, __SIZEOF_FLOAT80__: 16, __SIZEOF_FLOAT128__: 16 };
  const arm64 = { __ARM_ARCH_8A: 1, __FP_FAST_FMA: 1, __FP_FAST_FMAF: 1, __GCC_HAVE_SYNC_COMPARE_AND_SWAP_16: 1 };
  const system =
    os === "linux"
      ? flags("__linux__ __linux linux __unix__ __unix unix __ELF__") +
        defines({ __gnu_linux__: environment === "gnu", __PIE__: 2, __pie__: 2 })
      : flags(`_WIN32 _WIN64 WIN32 WIN64 WINNT __WIN32 __WIN32__ __WIN64 __WIN64__ __WINNT __WINNT__ __MINGW32__
          __MINGW64__ __MSVCRT__ __SEH__`) +
        each("cdecl stdcall fastcall thiscall", (name) => `#define __${name} __attribute__((__${name}__))`) +
        each("cdecl stdcall fastcall thiscall", (name) => `#define _${name} __${name}`) +
        defines({ "__declspec(x)": "__attribute__((x))", _INTEGRAL_MAX_BITS: 64 });
  const abi = { __GXX_ABI_VERSION: 1017, __FLOAT_WORD_ORDER__: "__ORDER_LITTLE_ENDIAN__" };
  return defines({ ...version, ...floats, ...abi, ...(arch === "x64" ? x64 : arm64) }) + system;
}

/** Blocks are left off, so that system headers leave out the declarations that only they can express. */
function appleClang({ arch }: Target): string {
  return (
    flags(
      "__APPLE__ __MACH__ __clang__ __llvm__ __DYNAMIC__ __LITTLE_ENDIAN__ __STDC_NO_THREADS__ __CONSTANT_CFSTRINGS__",
    ) +
    flags(arch === "x64" ? "__SSE3__ __SSSE3__ __SSE4_1__" : "__arm64__ __arm64 __ARM64_ARCH_8__ __ARM_NEON__") +
    defines({
      __GNUC__: 4,
      __GNUC_MINOR__: 2,
      __GNUC_PATCHLEVEL__: 1,
      __clang_major__: 14,
      __clang_minor__: 0,
      __clang_patchlevel__: 0,
      __clang_version__: '"14.0.0"',
      __VERSION__: '"Apple LLVM 14.0.0"',
      __apple_build_version__: 14000029,
      __APPLE_CC__: 6000,
      __POINTER_WIDTH__: 64,
      __ENVIRONMENT_MAC_OS_X_VERSION_MIN_REQUIRED__: 110000,
      __ENVIRONMENT_OS_VERSION_MIN_REQUIRED__: 110000,
      __nonnull: "_Nonnull",
      __nullable: "_Nullable",
      __null_unspecified: "_Null_unspecified",
      __strong: "",
      __unsafe_unretained: "",
    })
  );
}
